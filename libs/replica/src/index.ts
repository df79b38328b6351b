export * from './book-state';
export * from './event-reader';
