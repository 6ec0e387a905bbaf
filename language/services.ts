import {
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  EmptyFileSystem,
  inject,
  type LangiumCoreServices,
  type Module,
  type PartialLangiumCoreServices,
} from 'langium';
import { WfnGeneratedModule, WfnGeneratedSharedModule } from './generated/module.js';
import { WfnLexer } from './syntax/lexer.js';
import { createWfnParser, WfnValueConverter } from './syntax/parser.js';

export interface WfnSyntaxServices {
  readonly parser: { readonly Lexer: WfnLexer };
}

export type WfnServices = WfnSyntaxServices & LangiumCoreServices;

export const WfnSyntaxModule: Module<WfnServices, PartialLangiumCoreServices & WfnSyntaxServices> = {
  parser: {
    Lexer: (services) => new WfnLexer(services.Grammar),
    LangiumParser: createWfnParser,
    ValueConverter: () => new WfnValueConverter(),
    ParserConfig: () => ({ maxLookahead: 1, recoveryEnabled: false }),
  },
};

let services: WfnServices | undefined;

/** The services for reading text outside an editor. They are made once, and hold no documents. */
export function wfnServices(): WfnServices {
  services ??= inject(
    createDefaultCoreModule({
      shared: inject(createDefaultSharedCoreModule(EmptyFileSystem), WfnGeneratedSharedModule),
    }),
    WfnGeneratedModule,
    WfnSyntaxModule,
  );
  return services;
}
