/** A request that stays open until the test answers it, so each state can be captured. */
export function pendingRequest() {
  const server = {
    request: () => new Promise((resolve, reject) => Object.assign(server, { resolve, reject })),
  };
  return server;
}
