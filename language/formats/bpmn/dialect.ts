import { dialectNamed, dialectShown, type Dialect } from '../conditions/dialects.js';
import type { XmlElement } from '../xml/element.js';

/** The dialect of a formal expression: by its marks, its own language, or else the file's. */
export function dialectOf(expression: XmlElement): Dialect | undefined {
  const { root } = expression;
  // Editors name XPath for a file whatever is in it, so that says nothing.
  const ofFile = dialectNamed(root.attribute('expressionLanguage')?.replace(/xpath/i, ''));
  const isPython = Object.values(root.attributes).some((value) => value?.includes('spiffworkflow.org'));
  return (
    dialectShown(expression.text) ?? dialectNamed(expression.attribute('language')) ?? (isPython ? 'python' : ofFile)
  );
}

export function hasFeel(root: XmlElement): boolean {
  return root.descendants().some((element) => /condition/i.test(element.name) && dialectOf(element) === 'feel');
}
