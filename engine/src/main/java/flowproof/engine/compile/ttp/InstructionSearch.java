package flowproof.engine.compile.ttp;

import static java.util.Objects.requireNonNull;

import flowproof.engine.compile.emit.OutputActions;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Origin;
import flowproof.engine.pattern.Choice;
import flowproof.engine.pattern.TypePattern;
import flowproof.engine.pattern.TypePattern.ActionType;
import flowproof.engine.pattern.TypePattern.GroupType;
import flowproof.engine.pattern.TypePattern.InstructionType;
import flowproof.engine.program.Forward;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Searches the instructions of an entry type, and the chains of groups behind them, for some that have a given effect
 * on a frame.
 */
final class InstructionSearch {
    private static final int DEEPEST_CHAIN = 6;
    private static final Set<String> KNOWN = Set.of("GOTO_TABLE", "APPLY_ACTIONS", "WRITE_ACTIONS", "CLEAR_ACTIONS");

    private final TypePattern pattern;
    private final Map<List<Object>, Optional<Long>> groupOfNeed = new HashMap<>();
    private final Map<List<Object>, Long> idOfBuckets = new HashMap<>();
    private final Map<Long, Group> groups = new LinkedHashMap<>();
    private final Map<List<Object>, Optional<List<Action>>> solved = new HashMap<>();

    /**
     * An action that is still to be done.
     *
     * @param vlan that of the frame as it now is, or 0 if that is not known. It may be written again.
     */
    record Need(List<Object> ports, Map<String, BigInteger> rewrites, boolean decrementsTtl, int vlan) {
        static final Need NOTHING = new Need(List.of(), Map.of(), false, 0);

        static Need of(Object action, int vlan) {
            if (!(action instanceof Forward forward)) {
                return NOTHING;
            }
            boolean isReplaced = forward.rewrites()
                            .getOrDefault(Forward.VLAN, BigInteger.ZERO)
                            .signum()
                    != 0;
            return new Need(forward.ports(), forward.rewrites(), forward.decrementsTtl(), isReplaced ? 0 : vlan);
        }

        Need to(List<Object> some) {
            return some.isEmpty() ? NOTHING : new Need(some, rewrites, decrementsTtl, vlan);
        }

        Need without(String field, int newVlan) {
            Map<String, BigInteger> others = new HashMap<>(rewrites);
            others.remove(field);
            return new Need(ports, others, decrementsTtl, newVlan);
        }

        boolean isPlain() {
            return !decrementsTtl
                    && rewrites.entrySet().stream()
                            .allMatch(Map.entry(Forward.VLAN, BigInteger.valueOf(vlan == 0 ? -1 : vlan))::equals);
        }
    }

    InstructionSearch(TypePattern pattern) {
        this.pattern = pattern;
    }

    /**
     * @param next the table to jump to, if any
     * @param clears whether to empty the action set, if the type can
     */
    Optional<List<Action>> of(EntryForm form, Optional<String> next, Need need, boolean clears) {
        return solved.computeIfAbsent(List.of(form, next, need, clears), unused -> {
            // The meter of a built-in entry is there, whatever is printed.
            Stream<List<InstructionType>> picks = ChoiceEnumeration.all(
                            form.type().instructions(),
                            each -> KNOWN.contains(each.name())
                                    || (form.isBuiltIn() && each.name().equals("METER")))
                    .stream()
                    .filter(pick -> next.isEmpty()
                            ? named(pick, "GOTO_TABLE").isEmpty()
                            : named(pick, "GOTO_TABLE")
                                    .filter(jump -> jump.tables().contains(next.get()))
                                    .isPresent())
                    .filter(pick -> clears || named(pick, "CLEAR_ACTIONS").isEmpty())
                    .sorted(Comparator.comparing(
                            pick -> named(pick, "CLEAR_ACTIONS").isEmpty()));
            return picks.flatMap(
                            pick -> shares(need).flatMap(share -> of(pick, share.get(0), share.get(1), next).stream()))
                    .findFirst();
        });
    }

    /** The groups that some flows use. */
    Map<Long, Group> groupsOf(List<Flow> flows) {
        Map<Long, Group> used = new TreeMap<>();
        flows.forEach(flow -> gather(flow.actions(), used));
        return used;
    }

    private void gather(List<Action> actions, Map<Long, Group> used) {
        Action.visit(actions, action -> {
            if (action instanceof Action.ToGroup to && used.put(to.id(), groups.get(to.id())) == null) {
                requireNonNull(groups.get(to.id())).buckets().forEach(bucket -> gather(bucket.actions(), used));
            }
        });
    }

    /** What may be applied at once, and what is then left to the action set. */
    private static Stream<List<Need>> shares(Need need) {
        Map<Boolean, List<Object>> isController =
                need.ports().stream().collect(Collectors.partitioningBy(port -> port == Forward.Reserved.CONTROLLER));
        return Stream.of(
                List.of(Need.NOTHING, need),
                List.of(need, Need.NOTHING),
                List.of(
                        need.to(isController.getOrDefault(true, List.of())),
                        need.to(isController.getOrDefault(false, List.of()))));
    }

    private static Optional<InstructionType> named(List<InstructionType> pick, String name) {
        return pick.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    private Optional<List<Action>> of(List<InstructionType> pick, Need applied, Need written, Optional<String> next) {
        BiFunction<String, Need, Optional<List<Action>>> part = (name, need) ->
                actions(named(pick, name).map(InstructionType::actions).orElse(Choice.all(List.of())), need, 0);
        return part.apply("APPLY_ACTIONS", applied)
                .flatMap(now -> part.apply("WRITE_ACTIONS", written).map(later -> {
                    List<Action> all = new ArrayList<>(now);
                    named(pick, "CLEAR_ACTIONS").ifPresent(clear -> all.add(Action.Simple.CLEAR_ACTIONS));
                    named(pick, "WRITE_ACTIONS").ifPresent(write -> all.add(new Action.WriteActions(later)));
                    next.flatMap(pattern::table).ifPresent(table -> all.add(new Action.GotoTable(table.number())));
                    return all;
                }));
    }

    private Optional<List<Action>> actions(Choice<ActionType> choice, Need need, int depth) {
        Predicate<ActionType> isUsable = type ->
                !need.ports().isEmpty() && (sends(type) || change(type, need).isPresent());
        return ChoiceEnumeration.all(choice, isUsable).stream()
                .flatMap(pick -> actions(pick, need, depth).stream())
                .findFirst();
    }

    private static boolean sends(ActionType type) {
        return type.name().equals("OUTPUT") || type.name().equals("GROUP");
    }

    private Optional<List<Action>> actions(List<ActionType> pick, Need need, int depth) {
        List<Action> actions = new ArrayList<>();
        Need left = need;
        for (ActionType type : pick.stream().filter(each -> !sends(each)).toList()) {
            Optional<Map.Entry<Action, Need>> change = change(type, left);
            if (change.isEmpty()) {
                return Optional.empty();
            }
            actions.add(change.get().getKey());
            left = change.get().getValue();
        }
        List<ActionType> sending =
                pick.stream().filter(InstructionSearch::sends).toList();
        if (sending.size() != 1) {
            return Optional.of(actions)
                    .filter(none -> sending.isEmpty() && need.ports().isEmpty());
        }
        return send(sending.get(0), left, depth)
                .map(last -> Stream.concat(actions.stream(), Stream.of(last)).toList());
    }

    /** The action of a type that changes the frame as is needed, and what is left then. */
    private static Optional<Map.Entry<Action, Need>> change(ActionType type, Need need) {
        if (type.name().equals("DEC_NW_TTL") && need.decrementsTtl()) {
            return Optional.of(Map.entry(
                    new Action.DecrementTtl(List.of()), new Need(need.ports(), need.rewrites(), false, need.vlan())));
        } else if (type.name().equals("POP_VLAN")
                && BigInteger.ZERO.equals(need.rewrites().get(Forward.VLAN))) {
            return Optional.of(
                    Map.entry(new Action.PopTag(Action.Tag.VLAN, 0), need.without(Forward.VLAN, need.vlan())));
        }
        return type.field().flatMap(field -> MatchField.header(field.name())).flatMap(field -> {
            BigInteger value = need.rewrites().get(field.name());
            boolean isVlan = field.name().equals(Forward.VLAN);
            if (isVlan && (value == null || value.signum() == 0)) {
                return Optional.of(BigInteger.valueOf(need.vlan()))
                        .filter(own -> own.signum() != 0 && type.values().contains(own))
                        .map(own -> Map.entry(OutputActions.write(field, own), need));
            }
            return Optional.ofNullable(value)
                    .filter(type.values()::contains)
                    .map(own -> Map.entry(
                            OutputActions.write(field, own),
                            need.without(field.name(), isVlan ? own.intValue() : need.vlan())));
        });
    }

    private Optional<Action> send(ActionType type, Need need, int depth) {
        if (type.name().equals("OUTPUT")) {
            return Optional.of(need.ports().get(0))
                    .filter(port -> need.ports().size() == 1
                            && need.isPlain()
                            && type.values().contains(BigInteger.valueOf(OutputActions.number(port))))
                    .map(OutputActions::output);
        }
        return pattern.groups().stream()
                .filter(group -> depth < DEEPEST_CHAIN && type.groups().contains(group.name()))
                .flatMap(group -> group(group, need, depth).stream())
                .<Action>map(Action.ToGroup::new)
                .findFirst();
    }

    private Optional<Long> group(GroupType type, Need need, int depth) {
        List<Object> key = List.of(type.name(), need);
        if (!groupOfNeed.containsKey(key)) {
            groupOfNeed.put(key, makeGroup(type, need, depth));
        }
        return groupOfNeed.getOrDefault(key, Optional.empty());
    }

    private Optional<Long> makeGroup(GroupType type, Need need, int depth) {
        if ((type.type() != Group.Type.ALL && type.type() != Group.Type.INDIRECT)
                || (type.numbering().contains("v") && need.vlan() == 0)) {
            return Optional.empty();
        }
        List<Group.Bucket> buckets = new ArrayList<>();
        for (Need copy : type.type() == Group.Type.ALL
                ? need.ports().stream().map(port -> need.to(List.of(port))).toList()
                : List.of(need)) {
            Optional<List<Action>> actions = type.buckets().stream()
                    .flatMap(bucket -> actions(bucket, copy, depth + 1).stream())
                    .findFirst();
            if (actions.isEmpty()) {
                return Optional.empty();
            }
            buckets.add(new Group.Bucket(0, OptionalLong.empty(), OptionalLong.empty(), actions.get()));
        }
        List<Object> identity = List.of(type.name(), buckets, type.numbering().contains("v") ? need.vlan() : 0);
        if (!idOfBuckets.containsKey(identity)) {
            freeNumber(type.numbering(), need).ifPresent(id -> {
                idOfBuckets.put(identity, id);
                groups.put(id, new Group(new Origin("", 0, ""), id, type.type(), "", buckets));
            });
        }
        return Optional.ofNullable(idOfBuckets.get(identity));
    }

    /** Nothing if the numbering has no room for another such group. */
    private Optional<Long> freeNumber(String numbering, Need need) {
        long serial = groups.size() + 1L;
        Map<Character, Long> parts = new HashMap<>(Map.of(
                'v', (long) need.vlan(), 'p', OutputActions.number(need.ports().get(0))));
        long id = 0;
        for (int digit = 0; digit < numbering.length(); digit++) {
            char letter = numbering.charAt(numbering.length() - 1 - digit);
            long value = Character.isDigit(letter) ? Character.digit(letter, 10) : parts.getOrDefault(letter, serial);
            parts.put(letter, value >> 4);
            id |= (value & 0xf) << (4 * digit);
        }
        return Optional.of(id).filter(own -> !groups.containsKey(own));
    }
}
