// Which addresses may be asked for a file. Nothing here touches the network.

/** The URL parser has by now written every form of an IPv4 or IPv6 number in one way. */
const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

interface Circumstances {
  /** The address that redirected to this one. */
  after?: URL;
  /** Only this machine may be asked. */
  offline: boolean;
}

/** The address as a URL, or the reason why it may not be asked. */
export function allowedAddress(address: string, { after, offline }: Circumstances): URL | string {
  if (!URL.canParse(address, after?.href)) return `"${address}" is not an address`;
  const url = new URL(address, after);
  if (url.username || url.password) return `the address at ${url.host} holds a name or password, which is not allowed`;
  const named = after ? `it redirects to ${url.href}, which` : url.href;
  const local = isLoopback(url);
  if (url.protocol !== "https:" && !(url.protocol === "http:" && local)) return `${named} is not an https address`;
  if (local && after && !isLoopback(after)) return `${named} is on this machine`;
  if (offline && !local) return `DEMERSUS_OFFLINE is set, so ${url.host} was not asked`;
  return url;
}
