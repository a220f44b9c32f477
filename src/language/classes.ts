/**
 * A class that is read from a field is bound to that field's object, which `new` would then take for the new one.
 * Only `Object.values` reads without binding.
 */
export function unboundClass(maker: { prototype: object }): unknown {
    const { prototype } = maker
    return Object.keys(prototype)[0] === "constructor" ? Object.values(prototype)[0] : maker
}
