// Lets one tab at a time change what the device holds.
const NAME = "lineside";
const LEASE = "lineside-lease"; // for browsers without Web Locks: a note in localStorage, which its holder renews
const LEASE_LASTS = 10_000;
const SETTLING = 60;
const pause = (milliseconds) => new Promise((go) => setTimeout(go, milliseconds));
const lease = () => JSON.parse(localStorage.getItem(LEASE));
const isLeased = () => Math.abs(Date.now() - lease()?.renewedAt) < LEASE_LASTS;

export async function isBusy() {
  if (navigator.locks) return (await navigator.locks.query()).held.some((lock) => lock.name === NAME);
  return isLeased();
}

// `work` is given a function to call before it writes. That throws if a tab that slept has lost its turn.
export async function exclusively(work) {
  if (navigator.locks) return navigator.locks.request(NAME, () => work(() => {}));
  const holder = Math.random();
  const isMine = () => lease()?.holder === holder;
  const renew = () => localStorage.setItem(LEASE, JSON.stringify({ holder, renewedAt: Date.now() }));
  const release = () => isMine() && localStorage.removeItem(LEASE);
  do {
    while (isLeased()) await pause(4 * SETTLING);
    renew();
    await pause(SETTLING); // of two tabs that wrote at once, the last has it
  } while (!isMine());
  const renewing = setInterval(() => isMine() && renew(), LEASE_LASTS / 5);
  addEventListener("pagehide", release);
  try {
    return await work(() => {
      if (!isMine()) throw new Error("Another tab has taken over the stored books.");
    });
  } finally {
    clearInterval(renewing);
    removeEventListener("pagehide", release);
    release();
  }
}
