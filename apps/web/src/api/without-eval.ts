import { z } from 'zod';

// Must run before any schema is created. Otherwise zod tries `new Function`, which violates the
// Content-Security-Policy.
z.config({ jitless: true });
