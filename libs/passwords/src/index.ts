export { HASH_PREFIX, hashPassword, isPasswordHash, verifyPassword } from './passwords';
