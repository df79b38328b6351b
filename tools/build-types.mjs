// Bundles the declarations of the package's entry into dist/index.d.ts. It is slow, so only packing runs it.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './workspace.mjs';

const ENTRY = 'apps/venue/src/index.ts';
const BASE_CONFIG = join(root, 'tsconfig.base.json');

const declarationOf = (path) => path.replace(/\.ts$/, '.d.ts');

/** Declares the entry and what its declarations import, which leaves out the services. */
function emitReachable(ts, program) {
  const files = new Set([join(root, ENTRY)]);
  for (const file of files) {
    const { diagnostics } = program.emit(program.getSourceFile(file), (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        const found = ts.resolveModuleName(
          fileName,
          file,
          program.getCompilerOptions(),
          ts.sys,
        ).resolvedModule;
        if (found && !found.isExternalLibraryImport) files.add(found.resolvedFileName);
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}

/** Left to itself the bundler would check the types of the whole workspace twice, which `npm run types` does once. */
async function emitUnchecked(outDir) {
  const { default: ts } = await import('typescript');
  const { compilerOptions } = JSON.parse(readFileSync(BASE_CONFIG, 'utf8'));
  const { options } = ts.parseJsonConfigFileContent({ compilerOptions, files: [ENTRY] }, ts.sys, root);
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  const program = ts.createProgram([join(root, ENTRY)], { ...options, ...emitting, rootDir: root, outDir });
  emitReachable(ts, program);

  const paths = Object.entries(compilerOptions.paths).map(([name, files]) => [
    name,
    files.map(declarationOf),
  ]);
  const config = { compilerOptions: { ...compilerOptions, paths: Object.fromEntries(paths) } };
  writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(config));
}

export async function buildTypes() {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  mkdirSync(join(root, 'dist'), { recursive: true });
  const scratch = mkdtempSync(join(root, 'dist', 'declarations.'));
  try {
    await emitUnchecked(scratch);
    const output = { noBanner: true, exportReferencedTypes: false };
    const [text] = generateDtsBundle([{ filePath: join(scratch, declarationOf(ENTRY)), output }], {
      preferredConfigPath: join(scratch, 'tsconfig.json'),
    });
    writeFileSync(join(root, 'dist', 'index.d.ts'), `/// <reference types="node" />\n${text}`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildTypes();
