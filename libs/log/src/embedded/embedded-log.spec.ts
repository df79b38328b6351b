import fs from 'node:fs';
import { join } from 'node:path';
import { eventually, tempDir } from '@killcord/test-support';
import { numbered, readAll, record, valuesOf, watch } from '../contract/records';
import { openEmbeddedLog } from './embedded-log';

const sources = [];
afterEach(async () => {
  jest.restoreAllMocks();
  for (const source of sources.splice(0)) await source.close();
});

async function open(dir, options = {}) {
  const source = await openEmbeddedLog(dir, options);
  sources.push(source);
  return { source, log: source.connect('spec') };
}

async function folderWith(values, options = {}) {
  const dir = tempDir();
  const { source, log } = await open(dir, options);
  await log.ensureTopics([{ name: 't', partitions: 2 }]);
  for (const value of values) await log.append([record('t', 0, value)]);
  await source.close();
  const folder = join(dir, 'topics', 't', '0');
  return {
    dir,
    files: () =>
      fs
        .readdirSync(folder)
        .sort()
        .map((name) => join(folder, name)),
  };
}

const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 0x40, at, at + 1);

it('drops a last record that is torn at any byte, and writes on from there', async () => {
  const { dir, files } = await folderWith(['one', 'two']);
  const whole = fs.readFileSync(files()[0]);
  for (let length = whole.length / 2; length < whole.length; length++) {
    fs.writeFileSync(
      files()[0],
      Buffer.concat([whole.subarray(0, length), Buffer.alloc(length % 2 ? 0 : 64)]),
    );
    const { source, log } = await open(dir);
    await log.append([record('t', 0, 'new')]);
    expect(valuesOf(await readAll(log, 't', 0))).toEqual(['one', 'new']);
    await source.close();
  }
});

it('refuses to open when any byte before the last record is damaged, and changes nothing', async () => {
  const { dir, files } = await folderWith(['one', 'two']);
  const [file] = files();
  const whole = fs.readFileSync(file);
  for (let at = 0; at < whole.length / 2; at++) {
    fs.writeFileSync(file, flipped(whole, at));
    await expect(open(dir)).rejects.toThrow(`The log file ${file} is damaged at byte 0 (offset 0)`);
    expect(fs.readFileSync(file)).toEqual(flipped(whole, at));
  }
});

it('opens without reading older files, and reports one that is cut short or missing when it is read', async () => {
  const { dir, files } = await folderWith(numbered(5), { segmentBytes: 1 });
  fs.truncateSync(files()[0], 5);
  fs.rmSync(files()[2]);
  const { log } = await open(dir);
  expect(valuesOf(await readAll(log, 't', 0, 3))).toEqual(['3', '4']);
  await expect(log.read('t', 0, 0)).rejects.toThrow('is damaged');
  await expect(log.read('t', 0, 2)).rejects.toThrow('is damaged');
});

it('deletes whole files on a trim, and still knows its offsets after a restart', async () => {
  const { dir, files } = await folderWith(numbered(6), { segmentBytes: 50 });
  const first = await open(dir);
  await first.log.trim('t', 0, 3);
  await first.source.close();
  expect(files()).toHaveLength(2);
  expect(await (await open(dir)).log.bounds('t', 0)).toEqual({ start: 2, end: 6 });
});

it('stores nothing of an append that fills the disk, and goes on when there is room', async () => {
  const { dir } = await folderWith(['before']);
  const { source, log } = await open(dir);
  const write = fs.writeSync;
  jest
    .spyOn(fs, 'writeSync')
    .mockImplementationOnce(write)
    .mockImplementationOnce((fd, bytes) => write(fd, bytes, 0, 10))
    .mockImplementationOnce(() => {
      throw new Error('ENOSPC: no space left on device');
    });
  await expect(log.append([record('t', 0, 'lost'), record('t', 1, 'lost')])).rejects.toThrow('no space left');
  await log.append([record('t', 0, 'after'), record('t', 1, 'after')]);
  await source.close();
  const again = (await open(dir)).log;
  expect(valuesOf(await readAll(again, 't', 0))).toEqual(['before', 'after']);
  expect(valuesOf(await readAll(again, 't', 1))).toEqual(['after']);
});

it('never stamps a record earlier than the one before, even after a restart', async () => {
  const { log } = await open((await folderWith(['one'])).dir);
  jest.spyOn(Date, 'now').mockReturnValue(5);
  await log.append([record('t', 0, 'two')]);
  const [one, two] = await readAll(log, 't', 0);
  expect(two.timestamp).toBe(one.timestamp);
});

it('lets one writer in, and any reader, who follows across files and cannot write', async () => {
  const { dir } = await folderWith(['old']);
  const writer = (await open(dir, { segmentBytes: 100 })).log;
  await expect(open(dir)).rejects.toThrow('is in use');
  const reader = (await open(dir, { readOnly: true })).log;
  const seen = watch(reader, 't', 0, 0);
  await eventually(() => seen.values.length === 1);
  for (const value of numbered(30)) await writer.append([record('t', 0, value)]);
  await eventually(() => expect(seen.values).toEqual(['old', ...numbered(30)]));
  await expect(reader.append([record('t', 0, 'no')])).rejects.toThrow('reading only');
  await expect(open(tempDir(), { readOnly: true })).rejects.toThrow('There is no log in');
});

it('as a reader, waits for the rest of a record that is being written', async () => {
  const { dir, files } = await folderWith(['one', 'two']);
  const whole = fs.readFileSync(files()[0]);
  fs.truncateSync(files()[0], whole.length - 2);
  const seen = watch((await open(dir, { readOnly: true })).log, 't', 0, 0);
  await eventually(() => expect(seen.values).toEqual(['one']));
  fs.appendFileSync(files()[0], whole.subarray(-2));
  await eventually(() => expect(seen.values).toEqual(['one', 'two']));
});
