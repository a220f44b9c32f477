export * from "./src/kernel/index"
export * from "./src/otp/index"
