package flowproof.engine.pipeline.operation;

import flowproof.engine.openflow.Action;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** An action set: entries in the order in which they run. Immutable. */
public record ActionSet(List<Entry> entries) {
    public static final ActionSet EMPTY = new ActionSet(List.of());

    /** The places in an action set, in order. Only the last of those from {@code CONNTRACK} on runs. */
    public enum Stage {
        COPY_TTL_IN,
        POP_VLAN,
        POP_MPLS,
        POP_PBB,
        DECAP,
        ENCAP,
        OPAQUE,
        PUSH_MPLS,
        PUSH_PBB,
        PUSH_VLAN,
        COPY_TTL_OUT,
        DEC_TTL,
        DEC_MPLS_TTL,
        DEC_NSH_TTL,
        SET,
        CONNTRACK,
        CT_CLEAR,
        RESUBMIT,
        OUTPUT,
        GROUP;

        public boolean isFinal() {
            return compareTo(CONNTRACK) >= 0;
        }

        /** Whether entries add up, where otherwise a later one replaces an earlier one. */
        boolean accumulates() {
            return this == SET || this == OPAQUE;
        }

        /** The stage of an action; none if an action set cannot hold it, in which case the switch skips it. */
        public static Optional<Stage> of(Action action) {
            if (action instanceof Action.Simple simple) {
                return Optional.ofNullable(
                        switch (simple) {
                            case COPY_TTL_IN -> COPY_TTL_IN;
                            case COPY_TTL_OUT -> COPY_TTL_OUT;
                            case DEC_MPLS_TTL -> DEC_MPLS_TTL;
                            case CT_CLEAR -> CT_CLEAR;
                            default -> null;
                        });
            }
            if (action instanceof Action.PopTag pop) {
                return Optional.of(valueOf("POP_" + pop.tag()));
            }
            if (action instanceof Action.PushTag push) {
                return Optional.of(valueOf("PUSH_" + push.tag()));
            }
            if (action instanceof Action.Controller to) {
                return to.equals(Action.Controller.plain(to.maxLength())) ? Optional.of(OUTPUT) : Optional.empty();
            }
            if (action instanceof Action.Opaque opaque) {
                return opaque.reach() == Action.Reach.ANYTHING ? Optional.of(ofOpaque(opaque)) : Optional.empty();
            }
            return Optional.ofNullable(BY_TYPE.get(action.getClass()));
        }

        private static Stage ofOpaque(Action.Opaque action) {
            return switch (action.text().split("\\W", 2)[0]) {
                case "decap" -> DECAP;
                case "encap" -> ENCAP;
                case "dec_nsh_ttl" -> DEC_NSH_TTL;
                default -> OPAQUE;
            };
        }
    }

    private static final Map<Class<? extends Action>, Stage> BY_TYPE = Map.of(
            Action.DecrementTtl.class, Stage.DEC_TTL,
            Action.SetField.class, Stage.SET,
            Action.SetVlan.class, Stage.SET,
            Action.SetQueue.class, Stage.SET,
            Action.Move.class, Stage.SET,
            Action.Conntrack.class, Stage.CONNTRACK,
            Action.Resubmit.class, Stage.RESUBMIT,
            Action.Output.class, Stage.OUTPUT,
            Action.ToGroup.class, Stage.GROUP);

    /** A lowered action and its place. */
    public record Entry(Stage stage, Op op) {}

    public ActionSet with(List<Entry> added) {
        return new ActionSet(merge(entries, added, Entry::stage));
    }

    public Op toOp() {
        return Op.seq(entries.stream().map(Entry::op).toList());
    }

    /** The actions of a set, in running order, after more have been written to it. */
    public static List<Action> after(List<Action> present, List<Action> written) {
        return merge(
                present,
                written.stream().filter(action -> Stage.of(action).isPresent()).toList(),
                action -> Stage.of(action).orElseThrow());
    }

    /** Whether a set of these actions sends the packet anywhere. */
    public static boolean hasOutput(List<Action> written) {
        return written.stream()
                .flatMap(action -> Stage.of(action).stream())
                .anyMatch(stage -> stage.isFinal() || stage == Stage.OPAQUE);
    }

    /** What is left, in running order, when items are written after those already in a set. */
    private static <T> List<T> merge(List<T> present, List<T> added, Function<T, Stage> stageOf) {
        List<T> merged = new ArrayList<>(present);
        for (T item : added) {
            Stage stage = stageOf.apply(item);
            if (!stage.accumulates()) {
                merged.removeIf(old -> stageOf.apply(old) == stage);
            }
            merged.add(item);
        }
        merged.sort(Comparator.comparing(stageOf));
        while (merged.size() > 1 && stageOf.apply(merged.get(merged.size() - 2)).isFinal()) {
            merged.remove(merged.size() - 2);
        }
        return List.copyOf(merged);
    }
}
