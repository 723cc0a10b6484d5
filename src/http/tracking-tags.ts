import type { RequestHandler } from 'express';
import { isFromBrowser } from './negotiation.js';
import type { Site } from './site.js';

const TAG = /^(?:utm_\w+|fbclid|gclid|msclkid|mc_[ce]id)(?:=|$)/;

/** Mail and social sites add these to a shared link, and the routes refuse parameters that they do not know. */
export function dropTrackingTags({ base }: Site): RequestHandler {
  return (request, response, next) => {
    const [path = '', query = ''] = request.originalUrl.split(/\?(.*)/s);
    const all = query.split('&');
    const kept = all.filter((pair) => !TAG.test(pair));
    if (kept.length === all.length || request.method === 'POST' || !isFromBrowser(request))
      return next();
    // A path that began with two slashes would name another host.
    const own = new URL(base).pathname + path.replace(/^[/\\]+/, '');
    response.vary('Accept').redirect(303, kept.length > 0 ? `${own}?${kept.join('&')}` : own);
  };
}
