export { eventually } from './eventually';
export { kafkaBrokers, uniquePrefix } from './kafka';
export { describeOutside, outsidePath } from './outside';
export { tempDir } from './temp-dir';
