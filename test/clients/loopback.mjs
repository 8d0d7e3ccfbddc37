// The emulator has an IP address, so a client that looks a name up is about to leave this machine.
import dns from "node:dns";

dns.lookup = (host) => {
  throw new Error(`The client looked up ${host}.`);
};
