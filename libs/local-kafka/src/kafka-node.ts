import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '@killcord/contracts';
import { freePorts, LOOPBACK } from './ports';
import { launch, type Program } from './programs';
import { LOGGING, type Properties, render } from './properties';

export interface NodeSetup {
  readonly java: string;
  readonly jars: string;
  readonly dir: string;
  readonly clusterId: string;
  readonly port: number;
  readonly properties: Properties;
  readonly optimising: boolean;
}

const START_TIMEOUT_MS = 180_000;
const STOP_TIMEOUT_MS = 10_000;
const READY = 'Kafka Server started';

/** The broker shares a few cores with the venue, so it gets no collector threads. */
const JVM_FLAGS = [
  '-Xms256m',
  '-Xmx768m',
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
  '-Djava.awt.headless=true',
  '-Djava.net.preferIPv4Stack=true',
  '-Dlog4j2.configurationFile=log4j2.properties',
];

/** The optimising compiler pays only after taking a core for the first 15 s of load. */
const QUICK_COMPILER = '-XX:TieredStopAtLevel=1';

/** One Kafka process, which is both a broker and a controller. */
export class KafkaNode {
  private program: Program | undefined;

  constructor(private readonly setup: NodeSetup) {}

  get broker(): string {
    return `${LOOPBACK}:${this.setup.port}`;
  }

  /** Of its latest run. */
  get pid(): number {
    const pid = this.program?.child.pid;
    if (pid === undefined) throw new Error('The local Kafka has not been started');
    return pid;
  }

  /** Writes its settings, and formats its storage the first time. */
  async prepare(): Promise<void> {
    const { dir, clusterId, properties } = this.setup;
    await mkdir(dir, { recursive: true });
    await writeFile(join(dir, 'server.properties'), render(properties));
    await writeFile(join(dir, 'log4j2.properties'), render(LOGGING));
    if (existsSync(join(dir, 'data', 'meta.properties'))) return;
    const format = this.run(
      'kafka.tools.StorageTool',
      'format',
      `--cluster-id=${clusterId}`,
      '--config=server.properties',
    );
    if ((await format.ended) !== 0) throw this.failure(format);
  }

  /** Starts it, or starts it again on the same folder and ports. Resolves once it serves. */
  async start(): Promise<void> {
    const program = this.run('kafka.Kafka', 'server.properties');
    const timer = setTimeout(() => program.child.kill('SIGKILL'), START_TIMEOUT_MS);
    const ready = await new Promise<boolean>((resolve) => {
      program.child.stdout.on('data', () => program.output().includes(READY) && resolve(true));
      void program.ended.then(() => resolve(false));
    });
    clearTimeout(timer);
    if (ready) return;
    await freePorts([this.setup.port]);
    throw this.failure(program);
  }

  async kill(): Promise<void> {
    this.program?.child.kill('SIGKILL');
    await this.program?.ended;
  }

  async stop(): Promise<void> {
    const timer = setTimeout(() => void this.kill(), STOP_TIMEOUT_MS);
    this.program?.child.kill('SIGTERM');
    await this.program?.ended;
    clearTimeout(timer);
  }

  private run(...args: string[]): Program {
    const { java, jars, dir, optimising } = this.setup;
    const flags = optimising ? JVM_FLAGS : [...JVM_FLAGS, QUICK_COMPILER];
    const child = this.program?.child;
    if (child?.exitCode === null && child.signalCode === null) throw new Error('The local Kafka is running');
    return (this.program = launch(java, [...flags, '-cp', join(jars, '*'), ...args], dir));
  }

  private failure(program: Program): UserError {
    const output = program.output().trim();
    const reason = /^.*(?:Exception|Error)\b.*$/m.exec(output)?.[0] ?? output.split('\n').at(-1);
    const log = join(this.setup.dir, 'kafka.log');
    return new UserError(`The local Kafka did not start (see ${log}): ${reason || 'it gave no reason'}`);
  }
}
