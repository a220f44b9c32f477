import * as ds from "@devicescript/core"

type SettingsRole = Pick<ds.Settings, "isBound" | "sendCommand" | "_onPacket">

/** A second holder's view of a role. Both get each packet, and a change of binding comes as one too. */
export function sharedSettings(role: ds.Settings): SettingsRole {
    // The file that makes the first has not run yet.
    if (!role) return new ds.Settings()
    const view = { isBound: role.isBound, sendCommand: role.sendCommand } as {
        -readonly [Key in keyof SettingsRole]: SettingsRole[Key]
    }
    const onPacket = role._onPacket
    role._onPacket = async packet => {
        view.isBound = role.isBound
        await view._onPacket(packet)
        await onPacket(packet)
    }
    return view
}
