// Which broker `weensy sim --mqtt` uses.
import { InputError } from "../../support/input-error"
import { type Broker, brokerAddress, parseBrokerUrl } from "../../tools/project/broker"
import { type LocalSettings, SETTINGS_FILE } from "../../tools/project/network-settings"

/** The file's credentials go only to the file's own broker, or to any if it names none. */
export function chooseBroker(url: string | true, local: LocalSettings): Broker {
    if (url === true) {
        if (local.broker) return local.broker
        throw new InputError(`--mqtt needs a URL such as mqtt://127.0.0.1:1883, or an MQTT_URL in ${SETTINGS_FILE}`)
    }
    const broker = parseBrokerUrl(url, cause => {
        throw new InputError(`the URL of --mqtt ${cause}`)
    })
    const isOwnBroker = !local.broker || brokerAddress(local.broker) === brokerAddress(broker)
    if (!isOwnBroker || broker.password || (broker.user && broker.user !== local.user)) return broker
    return { ...broker, user: local.user, password: local.password }
}
