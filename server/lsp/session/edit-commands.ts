import {
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  type Command,
  type Connection,
  type ExecuteCommandParams,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';

export const APPLY_EDIT = 'wfn.applyEdit';

interface Argument {
  readonly title: string;
  readonly edit: WorkspaceEdit;
  /** By URI, of the texts that the edit was made for. */
  readonly versions: Record<string, number | undefined>;
}

/** Code actions for a client that takes only commands. */
export class EditCommands {
  constructor(
    private readonly connection: Connection,
    private readonly documentOf: (uri: string) => TextDocument | undefined,
  ) {}

  commandFor(title: string, edit: WorkspaceEdit): Command {
    const versions = Object.keys(edit.changes ?? {}).map((uri) => [uri, this.documentOf(uri)?.version]);
    const argument: Argument = { title, edit, versions: Object.fromEntries(versions) };
    return { title, command: APPLY_EDIT, arguments: [argument] };
  }

  /** A client that takes no edits from a server gets the edit as the result, and its user is told what to change. */
  async execute(
    { command, arguments: given }: ExecuteCommandParams,
    takesEdits: boolean,
  ): Promise<WorkspaceEdit | null> {
    const { title, edit, versions }: Partial<Argument> = given?.[0] ?? {};
    if (command !== APPLY_EDIT || !edit?.changes || !versions)
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `The only command is ${APPLY_EDIT}, as a code action gives it.`,
      );
    if (Object.entries(versions).some(([uri, version]) => this.documentOf(uri)?.version !== version))
      throw new ResponseError(LSPErrorCodes.ContentModified, 'The text has changed. Ask for the fix again.');
    if (takesEdits) {
      const { applied, failureReason } = await this.connection.workspace.applyEdit({ label: title, edit });
      if (applied) return null;
      throw new ResponseError(LSPErrorCodes.RequestFailed, failureReason ?? 'The editor did not apply the fix.');
    }
    const steps = Object.entries(edit.changes).flatMap(([uri, edits]) => edits.map((it) => this.sayEdit(uri, it)));
    const message = `This editor takes no edits from a server. By hand: ${steps.join('; ')}.`;
    await this.connection.sendNotification('window/showMessage', { type: MessageType.Info, message });
    return edit;
  }

  private sayEdit(uri: string, { range, newText }: TextEdit): string {
    const [old, wanted] = [this.documentOf(uri)?.getText(range) ?? '', newText].map((text) => text.trim());
    const change = !old ? `insert "${wanted}"` : wanted ? `replace "${old}" by "${wanted}"` : `delete "${old}"`;
    return `at ${range.start.line + 1}:${range.start.character + 1} ${change}`;
  }
}
