import { useLayoutEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../language/error-message.js';
import type { Plane } from '../../../server/picture/diagram/plane.js';
import type { Renderer } from '../../bpmn-js/main.js';

const ownScript = document.currentScript;
let loading: Promise<Renderer> | undefined;

/** The page may have it already. Otherwise the page's script names it. */
function loadRenderer(): Promise<Renderer> {
  return (loading ??= new Promise((resolve, reject) => {
    const settle = (): void =>
      globalThis.wfnRenderer ? resolve(globalThis.wfnRenderer) : reject(new Error('bpmn-js could not be loaded'));
    const src = ownScript?.dataset.renderer;
    if (globalThis.wfnRenderer || !src) return settle();
    const script = { nonce: ownScript.nonce, src, onload: settle, onerror: settle };
    document.head.append(Object.assign(document.createElement('script'), script));
  }));
}

interface Drawing {
  readonly planes?: readonly Plane[];
  readonly error?: string;
}

let last: { readonly xml: string; readonly drawing: Promise<Drawing> } | undefined;
let done: Drawing = {};

/** While a new text is being drawn, the planes of the one before. */
export function usePlanes(xml: string): Drawing {
  const [drawing, setDrawing] = useState(done);
  useLayoutEffect(() => {
    if (last?.xml !== xml) last = { xml, drawing: draw(xml) };
    const asked = last;
    void asked.drawing.then((result) => asked === last && setDrawing((done = result)));
  }, [xml]);
  return drawing;
}

async function draw(xml: string): Promise<Drawing> {
  try {
    return { planes: await (await loadRenderer()).draw(xml) };
  } catch (error) {
    return { error: `The diagram cannot be drawn: ${messageOf(error)}` };
  }
}
