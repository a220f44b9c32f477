// A program cannot write a program, but the runtime can fetch one: once it has a server's address and a key, it calls
// that server whenever the program holds no socket. It stores both, so it calls after a power cut too.
import * as ds from "@devicescript/core"
import { randomBuffer } from "@devicescript/crypto"

const KEY_BYTES = 32
const SET_CONNECTION_STRING = 0x86

// The compiler knows this service, but leaves it out of its declarations.
declare module "@devicescript/core" {
    class CloudConfiguration extends Role {
        constructor(roleName: string)
        readonly serverName: Register<string>
    }
}

export class RuntimeCall {
    private readonly service = new ds.CloudConfiguration("weensyUpdate")

    constructor() {
        // The stock handler would start a fiber for each packet.
        this.service._onPacket = undefined
    }

    async begin(address: string, key: string): Promise<void> {
        await this.service.sendCommand(SET_CONNECTION_STRING, Buffer.from(`ws://wssk:${key}@${address}/`))
    }

    /**
     * The server can end it too. To clear the address would be a write of no bytes, which aborts an ESP32. With no host,
     * each try fails at once and sends nothing.
     */
    async end(): Promise<void> {
        await this.begin("", randomBuffer(KEY_BYTES).toString("hex"))
    }

    async isOn(): Promise<boolean> {
        return !!(await this.service.serverName.read())
    }
}
