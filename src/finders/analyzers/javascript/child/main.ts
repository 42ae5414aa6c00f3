import { serveParent } from '../../serve-parent.js';
import type { ProgramFile } from '../problem.js';
import { analyze } from './analyze.js';

serveParent<{ files: ProgramFile[] }>(({ files }) => analyze(files));
