import { useEffect, useState } from 'preact/hooks';
import type { Net } from '../../../language/net/net.js';
import { useJob, type Job } from '../use-job.js';

/** Whether the pane is taller than it is wide. The picture's own room would change from tab to tab, and turn it. */
export function useTallPane(): boolean {
  const [query] = useState(() => matchMedia('(orientation: portrait)'));
  const [isTall, setTall] = useState(query.matches);
  useEffect(() => {
    const update = (): void => setTall(query.matches);
    query.addEventListener('change', update);
    update();
    return () => query.removeEventListener('change', update);
  }, [query]);
  return isTall;
}

/** The layout of a net for this pane. Of a large net, that of the part around these nodes. */
export function usePicture(net: Net, around: readonly string[]): Job<'picture'> {
  return useJob('picture', net, { around, topDown: useTallPane() });
}
