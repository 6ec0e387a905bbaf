import type { ComponentChildren, VNode } from 'preact';

export function Notice({ children }: { children: ComponentChildren }): VNode {
  return (
    <p class="notice" role="status">
      {children}
    </p>
  );
}

/** Stands where a picture is not there yet, or cannot be. */
export function Placeholder({ text }: { text: string }): VNode {
  return (
    <p class="placeholder" role="status">
      {text}
    </p>
  );
}

/** Below the picture of a draft. */
export function Unfinished(): VNode {
  return (
    <p class="faint" role="status">
      The text has an error. This is as much of it as could be read.
    </p>
  );
}
