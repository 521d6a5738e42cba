// The copies on this device. Each that waits has an entry of its own, so that two tabs cannot overwrite each other's.
const WAITING = "lineside-copy:";
const UPLOADED = "lineside-copies";

function read(name) {
  try {
    return JSON.parse(localStorage.getItem(name));
  } catch {
    return null;
  }
}

// Everyone's, oldest first: a session can run out, and another person sign in, before a copy has gone up.
export function allWaiting() {
  const names = Object.keys(localStorage).filter((name) => name.startsWith(WAITING));
  return names.map(read).filter(Boolean).sort((a, b) => a.at - b.at);
}

export const waiting = (person) => allWaiting().filter((copy) => copy.person === person);
export const keep = (copy) => localStorage.setItem(WAITING + copy.key, JSON.stringify(copy));
export const drop = (key) => localStorage.removeItem(WAITING + key);

export const forgetUploaded = () => localStorage.removeItem(UPLOADED);

export function uploaded(person) {
  const kept = read(UPLOADED);
  if (kept?.person === person) return kept;
  if (person) forgetUploaded(); // the last person's are safe on the server
  return { person, copies: [], fetchedAt: 0 };
}

export function keepUploaded(kept) {
  try {
    localStorage.setItem(UPLOADED, JSON.stringify(kept));
  } catch {
    forgetUploaded(); // the room is for those that are nowhere else
  }
}
