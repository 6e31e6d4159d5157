/** What a worker thread of the bundle runs. */
import { loadPiece } from './pieces.js';

loadPiece('worker.js');
