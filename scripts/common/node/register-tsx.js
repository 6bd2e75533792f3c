// Lets a worker thread load TypeScript. On Node 20, `--import tsx` serves only the main thread.

import { register } from 'tsx/esm/api';

register();
