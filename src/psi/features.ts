// What kinds of thing the mind was given. The build ships each answer as a constant, and no code for what is absent.
import { isMoving } from "./band"
import type { Effect } from "./effect"
import type { Need } from "./need"

type Feature = "targets" | "opposites" | "movingGoals" | "judging" | "contest" | "backups" | "unknownAmounts"

/** Undefined where no survey has run, and so each answer errs toward "yes". */
let lacks: Record<Feature, boolean>

/** @manifest */
export function surveyFeatures(needs: Need[], isMinor: (effect: Effect) => boolean): void {
    const everyEffect = (test: (effect: Effect) => boolean): boolean => needs.every(need => need.effects.every(test))
    const isAllLevers = everyEffect(isOnlyLever)
    const held = needs.filter(need => need.options.target !== undefined)
    lacks = {
        targets: held.length === 0,
        opposites: held.every(({ effects }) => effects.every(effect => effect.sign === effects[0].sign)),
        judging: isAllLevers && needs.every(need => !!need.sensor),
        contest: isAllLevers && needs.filter(need => need.effects.length > 0).length < 2,
        backups: needs.every(need => hasNoBackups(need.effects.filter(effect => !isMinor(effect)))),
        movingGoals: !needs.some(({ options }) => [options.low, options.high, options.target].some(isMoving)),
        unknownAmounts: everyEffect(effect => effect.amount !== undefined),
    }
}

function hasNoBackups(majors: Effect[]): boolean {
    return majors.every(effect => majors.every(other => other === effect || other.sign !== effect.sign))
}

function isOnlyLever(effect: Effect): boolean {
    const { action, need } = effect
    const isAlone = need.effects.every(other => other === effect || other.sign !== effect.sign)
    return isAlone && need.options.target !== undefined && action.isSteady && !action.options.conditional
}

/** @manifest */
export function hasTargets(): boolean {
    return !lacks?.targets
}

/**
 * Whether a need with a target can be both raised and lowered.
 * @manifest
 */
export function hasOpposites(): boolean {
    return !lacks?.opposites
}

/**
 * Whether a bound or a target follows a setting, a schedule, a programme or a function.
 * @manifest
 */
export function hasMovingGoals(): boolean {
    return !lacks?.movingGoals
}

/**
 * Whether any action is judged, ranked and remembered, as all are but those that a target's controller drives.
 * @manifest
 */
export function hasJudging(): boolean {
    return !lacks?.judging
}

/**
 * Whether one action may have to wait for another.
 * @manifest
 */
export function hasContest(): boolean {
    return !lacks?.contest
}

/**
 * Whether two major effects move one need the same way.
 * @manifest
 */
export function hasBackups(): boolean {
    return !lacks?.backups
}

/** @manifest */
export function hasUnknownAmounts(): boolean {
    return !lacks?.unknownAmounts
}
