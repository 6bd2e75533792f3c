// Compiles the C library, the bundled programs and the labs' programs, so that no run has to wait for them.
// It runs from the bundle, so that what it compiles is kept in dist/.

import { bundledImages } from '../cc/node/bundled.ts';
import { startPrebuilding } from '../common/node/disk-cache.ts';
import { prebuildCourse } from '../course/prebuild.ts';

startPrebuilding();
bundledImages();
await prebuildCourse();
