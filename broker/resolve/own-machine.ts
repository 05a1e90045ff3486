const OWN_MACHINE =
  /^(?:(?:.*\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\]|host\.docker\.internal|10\.0\.2\.2|192\.168\.(?:99\.10\d|59\.103)|172\.17\.0\.1)$/;

/** Whether a host is the developer's own machine, or the virtual machine that runs their containers. */
export function isOwnMachine(host: string): boolean {
  return OWN_MACHINE.test(host);
}
