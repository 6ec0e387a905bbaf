import { dotOf } from '../picture/dot.js';
import type { View } from './view.js';

export const dotView: View = ({ net }) => ({ output: dotOf(net), status: 'ok' });
