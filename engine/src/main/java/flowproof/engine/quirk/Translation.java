package flowproof.engine.quirk;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/** What Open vSwitch would remember of a packet's way so far, and the model does not. Immutable once it is handed out. */
public final class Translation {
    private static final int USERSPACE_RECIRCULATIONS = 6;

    /** These get out of any clone, since the switch stops translating. */
    private static final Set<Quirk> ENDINGS =
            EnumSet.of(Quirk.FREEZE_ENDS_CLONE, Quirk.POP_ENDS_CLONE, Quirk.LENGTH_CHECK);

    /** These get out of a copy that the datapath does not make. */
    private static final Set<Quirk> LEAKS = EnumSet.of(Quirk.NAT_LEAKS, Quirk.METER_LEAKS, Quirk.WRITE_AFTER_NAT);

    /** These concern only what is done to the one copy. */
    private static final Set<Flag> OF_ONE_COPY =
            EnumSet.of(Flag.FROZE_HERE, Flag.POPPED_HERE, Flag.UNPARSED, Flag.NAT_HERE, Flag.METER_HERE);

    private final boolean isOpenVSwitch;
    private final Set<Flag> flags = EnumSet.noneOf(Flag.class);

    /** The quirks that every further effect meets. */
    private final Set<Quirk> pending = EnumSet.noneOf(Quirk.class);

    private Set<Use> uses = Set.of();
    private int recirculations;

    /** How many values have been pushed since a length check. */
    private int pushed;

    private enum Flag {
        TRACKED,
        /** The packet has its ct fields, and the switch takes it for untracked. */
        STALE,
        HASHED,
        /** The actions that are running have been resumed after a recirculation. */
        RESUMED,
        /** The lists that a resumed check_pkt_larger takes in are running. */
        AFTER_JOINED_CHECK,
        FROZE_HERE,
        POPPED_HERE,
        /** A label is gone, and the switch will recirculate the packet before its next look at it. */
        UNPARSED,
        NAT_HERE,
        METER_HERE,
        /** The frame is translated, and rules do not see it yet. */
        NAT_UNSEEN,
        /** The datapath holds on to the connection that the packet has committed. */
        CACHED,
        SET_FILLED,
        IN_SET,
        IN_BUCKET,
        IN_BRANCH,
        /** The action set runs somewhere else than at the end of the first pass. */
        SET_ELSEWHERE,
        QUEUED,
        QUEUE_KEPT,
        WATCHES_RECIRCULATION
    }

    /** A use of a zone or a learned table. Without a number it may be any. */
    private record Use(Event event, OptionalLong number, Pass pass) {}

    /** The pass through the tables in which something was done, seen from the present one. */
    private enum Pass {
        THIS,
        EARLIER,
        /** That of a copy, which may come before or after. */
        OTHER
    }

    /** The state after an event, and the quirks that the event meets. */
    public record Step(Translation next, Set<Quirk> met) {}

    private Translation(boolean isOpenVSwitch) {
        this.isOpenVSwitch = isOpenVSwitch;
    }

    /** Any other switch has only the quirks that an event is by itself. */
    public static Translation start(boolean isOpenVSwitch) {
        return new Translation(isOpenVSwitch);
    }

    public Step after(Event event, OptionalLong number) {
        Set<Quirk> met = EnumSet.noneOf(Quirk.class);
        event.quirk().ifPresent(met::add);
        if (!isOpenVSwitch) {
            return new Step(this, met);
        }
        if (event.isEffect()) {
            met.addAll(pending);
        }
        Translation next = copy();
        next.take(event, number, met);
        return new Step(next.equals(this) ? this : next, met);
    }

    /** The same state, as if no conntrack zone had been used. */
    public Translation withoutZones() {
        Translation next = copy();
        next.uses = uses.stream()
                .filter(use -> use.event() == Event.LEARN || use.event() == Event.CONSULT)
                .collect(Collectors.toUnmodifiableSet());
        return next;
    }

    /** The state in which a copy starts. */
    public Step enter(Scope scope) {
        Set<Quirk> met = EnumSet.noneOf(Quirk.class);
        if (scope == Scope.NONE || !isOpenVSwitch) {
            return new Step(this, met);
        }
        Translation inner = copy();
        inner.flags.removeAll(OF_ONE_COPY);
        inner.set(Flag.IN_BRANCH, scope == Scope.LENGTH_CHECK || (has(Flag.IN_BRANCH) && scope != Scope.RECIRCULATION));
        inner.set(Flag.IN_BUCKET, has(Flag.IN_BUCKET) || scope == Scope.BUCKET);
        inner.set(Flag.SET_ELSEWHERE, has(Flag.SET_ELSEWHERE) || scope != Scope.BUCKET);
        if (scope == Scope.LENGTH_CHECK) {
            inner.pushed = 0;
            note(has(Flag.SET_FILLED), Quirk.SHARED_BRANCHES, met);
        }
        if (scope == Scope.PATCH) {
            inner.flags.removeAll(EnumSet.of(Flag.TRACKED, Flag.STALE, Flag.SET_FILLED, Flag.IN_SET));
        }
        if (scope == Scope.RECIRCULATION) {
            inner.recirculate(met);
            inner.flags.removeAll(EnumSet.of(Flag.STALE, Flag.RESUMED, Flag.AFTER_JOINED_CHECK, Flag.IN_SET));
            inner.flags.add(Flag.TRACKED);
        }
        return new Step(inner, met);
    }

    /** The state in which the original goes on, given that in which its copy has ended. */
    public Step leave(Scope scope, Translation inner) {
        Set<Quirk> met = EnumSet.noneOf(Quirk.class);
        if (scope == Scope.NONE || !isOpenVSwitch) {
            return new Step(inner, met);
        }
        Translation next = copy();
        boolean wasRecirculated =
                scope == Scope.RECIRCULATION || inner.has(Flag.FROZE_HERE) || inner.has(Flag.POPPED_HERE);
        inner.uses.stream()
                .filter(use -> use.event() != Event.NAT && !has(use))
                .forEach(use -> next.note(wasRecirculated ? new Use(use.event(), use.number(), Pass.OTHER) : use));
        if (scope == Scope.BUCKET) {
            note(wasRecirculated && (has(Flag.SET_FILLED) || inner.has(Flag.SET_FILLED)), Quirk.SET_RUNS_TWICE, met);
            next.set(Flag.SET_FILLED, inner.has(Flag.SET_FILLED));
        } else if (scope == Scope.PATCH) {
            next.shareWith(inner);
            next.set(Flag.STALE, has(Flag.STALE));
        } else if (scope != Scope.RECIRCULATION) {
            next.endLike(inner, scope);
        }
        if (scope == Scope.BUCKET || scope == Scope.CLONE) {
            next.shareWith(inner);
        }
        if (scope == Scope.CLONE && inner.has(Flag.UNPARSED)) {
            next.freeze(Flag.POPPED_HERE, met);
        }
        return new Step(next, met);
    }

    private void endLike(Translation clone, Scope scope) {
        clone.pending.stream().filter(ENDINGS::contains).forEach(pending::add);
        note(clone.has(Flag.FROZE_HERE), Quirk.FREEZE_ENDS_CLONE, pending);
        note(clone.has(Flag.POPPED_HERE), Quirk.POP_ENDS_CLONE, pending);
        note(scope == Scope.LENGTH_CHECK, Quirk.LENGTH_CHECK, pending);
        set(
                Flag.AFTER_JOINED_CHECK,
                has(Flag.AFTER_JOINED_CHECK) || (scope == Scope.LENGTH_CHECK && has(Flag.RESUMED)));
    }

    private void shareWith(Translation copy) {
        copy.pending.stream().filter(LEAKS::contains).forEach(pending::add);
        set(Flag.CACHED, copy.has(Flag.CACHED));
        note(copy.has(Flag.NAT_HERE), Quirk.NAT_LEAKS, pending);
        note(copy.has(Flag.METER_HERE), Quirk.METER_LEAKS, pending);
        set(Flag.STALE, has(Flag.TRACKED) && (has(Flag.STALE) || copy.has(Flag.STALE) || !copy.has(Flag.TRACKED)));
    }

    private void take(Event event, OptionalLong number, Set<Quirk> met) {
        switch (event) {
            case TRACK, COMMIT, NAT, CT_CLEAR, RECALL, RECALL_FLAGS, ADDRESS_WRITE -> takeConntrack(event, number, met);
            case LEARN, CONSULT -> takeLearning(event, number, met);
            case METER -> flags.add(Flag.METER_HERE);
            case LOOKUP -> note(has(Flag.AFTER_JOINED_CHECK), Quirk.JOINED_LISTS, met);
            case PUSH -> pushed += has(Flag.IN_BRANCH) ? 1 : 0;
            case POP -> {
                note(has(Flag.IN_BRANCH) && pushed == 0, Quirk.SHARED_BRANCHES, met);
                pushed = Math.max(pushed - 1, 0);
            }
            case LOOP -> note(has(Flag.RESUMED), Quirk.SPLIT_LOOP, met);
            case EXPIRY -> note(has(Flag.RESUMED), Quirk.JOINED_LISTS, pending);
            case HASH -> {
                if (flags.add(Flag.HASHED)) {
                    note(number.isPresent(), Quirk.BUCKET_ORDER, met);
                    freeze(Flag.FROZE_HERE, met);
                }
            }
            case PAUSE -> {
                // What comes back is unknown anyway, translated or not.
                flags.remove(Flag.NAT_UNSEEN);
                freeze(Flag.FROZE_HERE, met);
                pending.add(Quirk.PAUSE);
            }
            case FOURTH_LABEL -> {
                note(has(Flag.IN_BUCKET) || recirculations > 0, Quirk.LABEL_ERROR_ENDS, met);
                pending.add(Quirk.FOURTH_LABEL);
            }
            case PUSH_LABEL -> flags.remove(Flag.HASHED);
            case POP_LABEL -> freeze(Flag.POPPED_HERE, met);
            case POP_UNPARSED -> flags.add(Flag.UNPARSED);
            case WRITE_SET, CLEAR_SET -> {
                note(has(Flag.RESUMED) && pending.contains(Quirk.PAUSE), Quirk.SET_AFTER_PAUSE, met);
                note(has(Flag.IN_SET) && has(Flag.RESUMED), Quirk.SET_RUNS_TWICE, met);
                set(Flag.SET_FILLED, event == Event.WRITE_SET);
            }
            case RUN_SET -> set(Flag.IN_SET, flags.remove(Flag.SET_FILLED));
            case RESUBMIT_HERE -> note(has(Flag.IN_SET) && has(Flag.SET_ELSEWHERE), Quirk.TABLE_OF_SET, met);
            case SET_QUEUE -> flags.add(Flag.QUEUED);
            case POP_QUEUE -> note(has(Flag.QUEUE_KEPT), Quirk.QUEUE_STAYS, met);
            case READS_RECIRCULATION -> flags.add(Flag.WATCHES_RECIRCULATION);
            default ->
                event.quirk()
                        .filter(quirk -> quirk.reach() == Quirk.Reach.EFFECTS)
                        .ifPresent(pending::add);
        }
    }

    private void takeConntrack(Event event, OptionalLong zone, Set<Quirk> met) {
        boolean isTranslated = did(Event.NAT, zone, Pass.THIS) || did(Event.NAT, zone, Pass.EARLIER);
        switch (event) {
            case TRACK -> {
                note(did(Event.COMMIT, zone, Pass.OTHER), Quirk.ORDER_OF_COPIES, met);
                set(
                        Flag.CACHED,
                        has(Flag.CACHED)
                                && (did(Event.COMMIT, zone, Pass.THIS) || did(Event.COMMIT, zone, Pass.EARLIER)));
                note(isTranslated && has(Flag.CACHED), Quirk.CACHED_CONNECTION, met);
                flags.removeAll(EnumSet.of(Flag.TRACKED, Flag.STALE));
            }
            case COMMIT -> {
                note(did(Event.TRACK, zone, Pass.OTHER), Quirk.ORDER_OF_COPIES, met);
                flags.add(Flag.CACHED);
            }
            case RECALL -> note(has(Flag.CACHED), Quirk.CACHED_CONNECTION, met);
            case NAT -> flags.addAll(EnumSet.of(Flag.NAT_HERE, Flag.NAT_UNSEEN));
            case RECALL_FLAGS -> note(isTranslated, Quirk.LOOKUP_AFTER_NAT, met);
            case ADDRESS_WRITE -> note(has(Flag.NAT_UNSEEN), Quirk.WRITE_AFTER_NAT, pending);
            default -> {
                note(has(Flag.STALE), Quirk.STALE_TRACKING, met);
                flags.removeAll(EnumSet.of(Flag.TRACKED, Flag.CACHED));
            }
        }
        if (event == Event.TRACK || event == Event.COMMIT || event == Event.NAT) {
            note(new Use(event, zone, Pass.THIS));
        }
    }

    /** One translation sees the tables as they were when it began. */
    private void takeLearning(Event event, OptionalLong table, Set<Quirk> met) {
        boolean meets = event == Event.LEARN
                ? did(Event.CONSULT, table, Pass.OTHER)
                : did(Event.LEARN, table, Pass.EARLIER) || did(Event.LEARN, table, Pass.OTHER);
        note(meets, Quirk.OWN_LEARNED_FLOW, met);
        note(event == Event.LEARN && has(Flag.IN_BRANCH), Quirk.SHARED_BRANCHES, met);
        note(new Use(event, table, Pass.THIS));
    }

    /** The switch puts the remaining actions aside, and runs them when the packet comes round again. */
    private void freeze(Flag how, Set<Quirk> met) {
        note(has(Flag.NAT_UNSEEN), Quirk.NAT_SHOWS, met);
        note(has(Flag.STALE), Quirk.STALE_TRACKING, met);
        recirculate(met);
        flags.addAll(EnumSet.of(how, Flag.RESUMED));
    }

    private void recirculate(Set<Quirk> met) {
        note(has(Flag.WATCHES_RECIRCULATION), Quirk.RECIRCULATION_FIELDS, met);
        recirculations = Math.min(recirculations + 1, USERSPACE_RECIRCULATIONS + 1);
        note(recirculations > USERSPACE_RECIRCULATIONS, Quirk.RECIRCULATION_LIMIT, pending);
        flags.remove(Flag.NAT_UNSEEN);
        set(Flag.QUEUE_KEPT, has(Flag.QUEUED));
        Set<Use> aged = new HashSet<>();
        uses.forEach(use -> aged.add(use.pass() == Pass.THIS ? new Use(use.event(), use.number(), Pass.EARLIER) : use));
        uses = aged;
    }

    private boolean did(Event event, OptionalLong number, Pass pass) {
        return uses.stream()
                .anyMatch(use -> use.event() == event
                        && use.pass() == pass
                        && (use.number().isEmpty()
                                || number.isEmpty()
                                || use.number().equals(number)));
    }

    /** Whether a copy's use is one that it has from its original. */
    private boolean has(Use use) {
        return uses.contains(use)
                || (use.pass() == Pass.EARLIER && uses.contains(new Use(use.event(), use.number(), Pass.THIS)));
    }

    private boolean has(Flag flag) {
        return flags.contains(flag);
    }

    private void set(Flag flag, boolean value) {
        if (value) {
            flags.add(flag);
        } else {
            flags.remove(flag);
        }
    }

    private void note(Use use) {
        Set<Use> more = new HashSet<>(uses);
        more.add(use);
        uses = Collections.unmodifiableSet(more);
    }

    private static void note(boolean applies, Quirk quirk, Set<Quirk> into) {
        if (applies) {
            into.add(quirk);
        }
    }

    private Translation copy() {
        Translation copy = new Translation(isOpenVSwitch);
        copy.flags.addAll(flags);
        copy.pending.addAll(pending);
        copy.uses = uses;
        copy.recirculations = recirculations;
        copy.pushed = pushed;
        return copy;
    }

    @Override
    public boolean equals(Object other) {
        return this == other
                || (other instanceof Translation that
                        && recirculations == that.recirculations
                        && pushed == that.pushed
                        && flags.equals(that.flags)
                        && pending.equals(that.pending)
                        && uses.equals(that.uses));
    }

    /** Not by the enums' own codes, which change from run to run. */
    @Override
    public int hashCode() {
        return Objects.hash(recirculations, flags.size(), pending.size(), uses.size());
    }
}
