import { resolve } from 'node:path';
import { parseOsi } from '@killcord/contracts';
import { atKey, type KeyPath, KeyProblem } from '../reading/key-problem';
import { readSeriesFile } from '../series/series-file';
import { notASymbol, readSymbol } from '../series/symbols';
import type { VenueFile } from './schema';
import { uniqueIds } from './unique';
import type { ClassConfig } from './venue-config';

type Classes = VenueFile['classes'];

/** Classes may name one file, and then each leaves the others the series whose root is their underlying. */
function chainOf(underlying: string, chain: string, classes: Classes, baseDir: string): string[] {
  const file = resolve(baseDir, chain);
  const sharers = classes.filter((other) => other.chain && resolve(baseDir, other.chain) === file);
  const others = new Set(sharers.map((other) => other.underlying).filter((name) => name !== underlying));
  const symbols = readSeriesFile(file, underlying);
  return others.size === 0 ? symbols : symbols.filter((symbol) => !others.has(parseOsi(symbol)?.root ?? ''));
}

export function readClasses(classes: Classes, baseDir: string): ClassConfig[] {
  const checkUnique = uniqueIds('class');
  const owners = new Map<string, string>();
  return classes.map(({ underlying, ticks, series: written, chain }, index) => {
    const at = (...steps: KeyPath) => ['classes', index, ...steps];
    checkUnique(underlying, at('underlying'));
    const series = new Set<string>();
    const list = (symbol: string, path: KeyPath) => {
      const owner = owners.get(symbol) ?? underlying;
      if (owner !== underlying)
        throw new KeyProblem(path, `${symbol} is already in class ${owner}, and a series has one class.`);
      owners.set(symbol, underlying);
      series.add(symbol);
    };
    written.forEach((text, position) => {
      const symbol = readSymbol(text);
      if (!symbol) throw new KeyProblem(at('series', position), notASymbol(text));
      list(symbol, at('series', position));
    });
    const chained = chain ? atKey(at('chain'), () => chainOf(underlying, chain, classes, baseDir)) : [];
    for (const symbol of chained) list(symbol, at('chain'));
    return { underlying, ticks, series: [...series] };
  });
}
