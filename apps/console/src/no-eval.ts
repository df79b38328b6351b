import { config } from 'zod';

// Zod tries `new Function` when it builds a schema, which the content security policy reports as a violation.
config({ jitless: true });
