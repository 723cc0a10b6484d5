/** What `createApp` needs besides data, for a test that puts a site together itself. */
export const BARE_SITE = {
  cacheMegabytes: 0,
  maxRequests: Infinity,
  timeoutSeconds: 600,
  limits: { timeoutSeconds: 30 },
  trustProxy: [],
  metrics: { inFlight: 0 },
};
