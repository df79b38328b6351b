import { fileURLToPath } from 'node:url';

const library = (name) => fileURLToPath(new URL(`../../libs/${name}/src/index.ts`, import.meta.url));

export default {
  base: './',
  resolve: { alias: { '@killcord/api': library('api'), '@killcord/contracts': library('contracts') } },
  // One flat folder and one script: a page that is open never asks for a file that a later build has removed.
  build: { assetsDir: '', chunkSizeWarningLimit: 1000, reportCompressedSize: false },
};
