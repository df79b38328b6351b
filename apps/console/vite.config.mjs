import { fileURLToPath } from 'node:url';

const library = (name) => fileURLToPath(new URL(`../../libs/${name}/src/index.ts`, import.meta.url));

export default {
  base: './',
  resolve: { alias: { '@killcord/api': library('api'), '@killcord/contracts': library('contracts') } },
  build: {
    // One flat folder and one script: a page that is open never asks for a file that a later build has removed.
    assetsDir: '',
    // The mark is both the page's icon and an import, and whether Vite inlines it depends on which it meets first.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
  },
};
