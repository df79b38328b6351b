import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@killcord/test-support';
import { buildSync } from 'esbuild';
import { lockFolder } from './folder-lock';

it('refuses a folder while its holder lives, and takes it once the holder is killed', async () => {
  const dir = tempDir();
  const outfile = join(tempDir(), 'lock.js');
  buildSync({ entryPoints: [join(__dirname, 'folder-lock.ts')], outfile, bundle: true, platform: 'node' });
  const script = `require(process.argv[1]).lockFolder(process.argv[2]).then(() => console.log('held')); process.stdin.resume()`;
  const holder = spawn(process.execPath, ['-e', script, outfile, dir]);
  try {
    await once(holder.stdout, 'data');
    await expect(lockFolder(dir)).rejects.toMatchObject({
      name: 'UserError',
      message: `The folder ${dir} is in use by process ${holder.pid}: stop it, or use another folder.`,
    });
  } finally {
    holder.kill('SIGKILL');
  }
  await once(holder, 'exit');
  await expect(lockFolder(dir)).resolves.toBeDefined();
});

(existsSync('/proc/self/stat') ? it : it.skip)(
  "is not misled when a dead holder's process id is used again",
  async () => {
    const dir = tempDir();
    mkdirSync(join(dir, 'lock'));
    writeFileSync(join(dir, 'lock', `${process.pid}-1-abcd`), '');
    await expect(lockFolder(dir)).resolves.toBeDefined();
  },
);

it('says so in one line when the folder cannot be made', async () => {
  const file = join(tempDir(), 'file');
  writeFileSync(file, '');
  await expect(lockFolder(file)).rejects.toThrow(/^The folder .* cannot be written: .*$/);
});
