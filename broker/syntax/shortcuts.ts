/** With `PORTOLAN_SHORTCUTS=off` every file is parsed whole, which must give the same findings. */
export const takesShortcuts = (): boolean => process.env.PORTOLAN_SHORTCUTS !== 'off';
