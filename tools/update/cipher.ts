// The encryption of the runtime's update connection, as the server sees it: AES-CCM under a key for this connection.
import { createCipheriv, createDecipheriv, hkdfSync } from "node:crypto"

const ALGORITHM = "aes-256-ccm"
const KEY_BYTES = 32
const TAG_BYTES = 4
const NONCE_BYTES = 13
const SIDES = { board: 1, server: 2 }

/** The sender's side, and then how many messages it has sent. */
function nonce(side: number, count: number): Buffer {
    const bytes = Buffer.alloc(NONCE_BYTES)
    bytes[0] = side
    bytes.writeUInt32BE(count, NONCE_BYTES - 4)
    return bytes
}

export class Cipher {
    private readonly key: Buffer
    private sealedCount = 0
    private openedCount = 0

    constructor(boardKey: Uint8Array, boardSeed: Uint8Array, serverSeed: Uint8Array) {
        this.key = Buffer.from(hkdfSync("sha256", boardKey, "", Buffer.concat([boardSeed, serverSeed]), KEY_BYTES))
    }

    seal(message: Uint8Array): Buffer {
        const cipher = createCipheriv(ALGORITHM, this.key, nonce(SIDES.server, this.sealedCount++), {
            authTagLength: TAG_BYTES,
        })
        return Buffer.concat([cipher.update(message), cipher.final(), cipher.getAuthTag()])
    }

    /** Undefined unless it is the next message from a holder of the key. */
    open(sealed: Buffer): Buffer | undefined {
        if (sealed.length <= TAG_BYTES) return undefined
        const decipher = createDecipheriv(ALGORITHM, this.key, nonce(SIDES.board, this.openedCount++), {
            authTagLength: TAG_BYTES,
        })
        try {
            decipher.setAuthTag(sealed.subarray(-TAG_BYTES))
            return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()])
        } catch {
            return undefined
        }
    }
}
