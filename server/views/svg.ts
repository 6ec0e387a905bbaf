import { layOut } from '../picture/layout.js';
import { overlayOf } from '../picture/marks.js';
import { titleOf } from '../picture/net-diagram.js';
import { standaloneSvg } from '../picture/svg/standalone.js';
import type { View } from './view.js';

export const svgView: View = ({ net }) => ({
  output: [standaloneSvg(titleOf(net), layOut(net), overlayOf(net))],
  status: 'ok',
});
