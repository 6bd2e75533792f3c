// The part of the build that runs from the bundle, so that what it compiles is kept in dist/.

import { prebuildCourse } from '../course/prebuild.ts';
import { prebuild } from './prebuild.ts';

prebuild();
await prebuildCourse();
