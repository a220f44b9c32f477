#!/usr/bin/env node
import { importBuilt } from "../support/built.js"

await importBuilt("cli/main")
