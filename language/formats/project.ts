// What a reader may know beyond its own file.

export type DefinitionKind = 'process' | 'decision' | 'form';

export interface ProjectFile {
  /** Absolute, except that the file being read has the path of its `Input`. */
  readonly path: string;
  /** As saved, or as the editor has it. It need not be well-formed. */
  readonly text: string;
  /** Of a decision or form whose bytes are not in their encoding. Its text is then only good for finding it. */
  readonly undecoded?: { readonly line: number; readonly reason: string };
}

/** The other files of the project that a file lies in. Nothing is searched before the first question. */
export interface Project {
  /**
   * The nearest files that define a BPMN process, a DMN decision or a form with this id: several if they are equally
   * near and differ. A form also goes by its `key` and by its file's name. `from` is the path of the file that refers
   * to it, by default the one being read, and is never among the results.
   */
  find(kind: DefinitionKind, id: string, from?: string): readonly ProjectFile[];
  /** All the other files that call a BPMN process with this id, however far. They may mean a nearer one of that id. */
  callersOf(id: string, from?: string): readonly ProjectFile[];
}
