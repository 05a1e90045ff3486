import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { createSecureContext, TLSSocket, type TlsOptions } from 'node:tls';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { RequestError } from '../store/errors.js';

export const CERTIFICATE_SCOPES = ['everyone', 'brokers'] as const;
type Scope = (typeof CERTIFICATE_SCOPES)[number];

export interface TlsSettings {
  certificateFile: string;
  keyFile: string;
  /** Who must show a certificate, and the authority that must have signed it. */
  clients?: { authorityFile: string; scope: Scope };
}

export function readTlsFiles({ certificateFile, keyFile, clients }: TlsSettings): TlsOptions {
  try {
    const ca = clients && readFileSync(clients.authorityFile);
    // OpenSSL would take any text as an empty list of authorities.
    if (ca) new X509Certificate(ca);
    const files = { cert: readFileSync(certificateFile), key: readFileSync(keyFile), ca };
    createSecureContext(files);
    // The handshake lets everyone in, so that health checks work and the others learn why they are refused.
    return { ...files, minVersion: 'TLSv1.2', requestCert: clients !== undefined, rejectUnauthorized: false };
  } catch (error) {
    throw new PortolanError(
      `Cannot use the TLS files: ${messageOf(error)}`,
      'They must be in PEM form, and the key must be unencrypted and match the certificate.',
    );
  }
}

/** `audience` is who the route serves. */
export function requireCertificate(tls: TlsSettings | undefined, socket: Socket, audience: Scope): void {
  if (!tls?.clients || (tls.clients.scope === 'brokers' && audience !== 'brokers')) return;
  // A resumed TLS 1.3 session counts as authorized even when it never showed a certificate.
  if (socket instanceof TLSSocket && socket.authorized && socket.getPeerX509Certificate()) return;
  throw new RequestError(403, "A client certificate signed by the aggregator's client authority is required.");
}
