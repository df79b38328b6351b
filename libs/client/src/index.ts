export * from './fix';
export * from './sail';
