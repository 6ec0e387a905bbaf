export interface Palette {
  readonly paper: string;
  readonly ink: string;
  readonly line: string;
  readonly error: string;
  readonly warning: string;
  readonly accent: string;
  readonly good: string;
}

export const PRINT_PALETTE: Palette = {
  paper: '#ffffff',
  ink: '#1f2328',
  line: '#656d76',
  error: '#cf222e',
  warning: '#9a6700',
  accent: '#0969da',
  good: '#1a7f37',
};

/** Middle tones, which show on a light and on a dark ground. Red is kept for errors. */
export const ROLE_COLOURS = ['#2f8fdd', '#e08a1e', '#1fa883', '#a970e0', '#b5a516', '#d4679f', '#22a9bd', '#9c7a5b'];

/** The index of a role's colour. */
export function colourOf(role: string | undefined, roles: readonly string[]): number | undefined {
  const index = role === undefined ? -1 : roles.indexOf(role);
  return index < 0 ? undefined : index % ROLE_COLOURS.length;
}
