package flowproof.engine.pipeline.lowering;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Constant;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Operand;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.ActionSet;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Question;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Scope;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Lowers groups, which are expanded where they are used. */
public final class GroupOps {
    /** Groups that chain to several others can expand to exponentially many buckets. */
    private static final int MOST_BUCKETS = 100_000;

    private static final int LONGEST_CHAIN = 64;
    private static final Bits SCRATCH = Slots.SCRATCH.bits();
    private static final Op CLEAR = Op.set(SCRATCH, 0);

    /** What is hashed where no fields are named. */
    public static final List<Operand> CONNECTION = Stream.concat(
                    Stream.of(Slots.ETH_TYPE), Slots.ENDPOINTS.stream().map(Slots.Endpoint::header))
            .<Operand>map(Slot::bits)
            .toList();

    private final Ruleset ruleset;
    private final Setting setting;
    private final BridgeNamespace namespace;
    private final BiFunction<List<Action>, Integer, Op> asActionSet;
    private final Map<List<Long>, Expansion> expanded = new HashMap<>();
    private final Set<Long> open = new HashSet<>();
    private final boolean sharesHashes;
    private long bucketsSoFar;

    private record Expansion(Op op, long buckets) {}

    /** Buckets of a select group that do the same and watch the same, with their weights added up. */
    public record Choice(Op body, SortedSet<Long> watched) {}

    /** One bucket of a choice, with the number by which the switch maps hashes to it. */
    public record Share(Choice choice, int weight, long number) {}

    GroupOps(
            Ruleset ruleset,
            Setting setting,
            BridgeNamespace namespace,
            BiFunction<List<Action>, Integer, Op> asActionSet) {
        this.namespace = namespace;
        this.setting = setting;
        this.ruleset = ruleset;
        this.asActionSet = asActionSet;
        sharesHashes = ruleset.groups().values().stream()
                        .filter(group -> group.type() == Group.Type.SELECT && !hashesItself(group))
                        .count()
                > 1;
    }

    /** The table is the one from which the group's resubmits count. */
    Op run(long id, int table) {
        Group group = ruleset.groups().get(id);
        if (group == null) {
            return new Op.GiveUp(
                    "group " + id + " is used in " + ruleset.name() + " but not defined; add the output of dump-groups",
                    false);
        }
        List<Long> key = List.of(id, (long) table);
        Expansion expansion = expanded.get(key);
        if (expansion == null) {
            if (open.size() == LONGEST_CHAIN || !open.add(id)) {
                return new Op.GiveUp(
                        "the groups at " + group.origin().place() + " form a cycle, or a chain of more than "
                                + LONGEST_CHAIN,
                        false);
            }
            long before = bucketsSoFar;
            Op op = Op.seq(new Op.EnterGroup(namespace.group(id)), body(group, table));
            open.remove(id);
            expansion =
                    new Expansion(op, bucketsSoFar - before + group.buckets().size());
            bucketsSoFar = before;
            if (expansion.buckets() > MOST_BUCKETS) {
                expansion = new Expansion(
                        new Op.GiveUp(
                                "the group at " + group.origin().place() + " expands to more than " + MOST_BUCKETS
                                        + " buckets",
                                false),
                        0);
            }
            expanded.put(key, expansion);
        }
        bucketsSoFar += expansion.buckets();
        return expansion.op();
    }

    private Op body(Group group, int table) {
        List<Op> bodies = new ArrayList<>();
        for (Group.Bucket bucket : group.buckets()) {
            Op ending = ActionSet.hasOutput(bucket.actions()) ? Op.NOTHING : new Op.Ends(Ending.BUCKET_WITHOUT_OUTPUT);
            bodies.add(new Op.Copy(
                    Op.CopyKind.BUCKET, Scope.BUCKET, Op.seq(asActionSet.apply(bucket.actions(), table), ending)));
        }
        if (group.type() == Group.Type.ALL || group.type() == Group.Type.INDIRECT) {
            return Op.seq(bodies);
        }
        List<Choice> choices = new ArrayList<>();
        for (int i = 0; i < bodies.size(); i++) {
            SortedSet<Long> watched = new TreeSet<>();
            boolean alwaysLive = gatherWatched(group.buckets().get(i), watched, new HashSet<>());
            choices.add(new Choice(bodies.get(i), alwaysLive ? new TreeSet<>(Set.of(Ports.ANY)) : watched));
        }
        return group.type() == Group.Type.SELECT ? select(group, choices) : firstLive(choices);
    }

    private Op select(Group group, List<Choice> choices) {
        boolean hashesItself = hashesItself(group);
        List<Operand> hashed = new ArrayList<>();
        for (Match.Term term : group.hashed().terms()) {
            Field whole = new Field("", term.slot().bits(), Prerequisite.NONE, Field.Notation.HEX);
            FieldOps.runsOf(whole, term.mask()).forEach(part -> hashed.add(part.bits()));
        }
        List<Share> shares = new ArrayList<>();
        for (Group.Bucket bucket : group.buckets()) {
            int place = shares.size();
            shares.add(new Share(
                    choices.get(place),
                    bucket.weight(),
                    hashesItself ? bucket.id().orElse(place) : place));
        }
        return Op.seq(
                hashesItself || choices.isEmpty() ? Op.NOTHING : datapathHash(group),
                select(group.selection(), hashed.isEmpty() ? CONNECTION : hashed, shares));
    }

    private static boolean hashesItself(Group group) {
        return group.selection().startsWith("selection_method=hash");
    }

    /** The hash that a packet gets for its first group also serves all later ones. */
    private Op datapathHash(Group group) {
        List<Operand> values = new ArrayList<>(List.of(Constant.of(0, 1)));
        values.addAll(CONNECTION);
        return sharesHashes ? new Op.Mark(Event.HASH, group.selection(), values) : Op.mark(Event.HASH);
    }

    /** A bucket is live if any port that it watches is, directly or through groups. Returns whether it always is. */
    private boolean gatherWatched(Group.Bucket bucket, Set<Long> ports, Set<Long> seenGroups) {
        bucket.watchPort().ifPresent(port -> ports.addAll(namespace.watched(setting.outward(port))));
        if (bucket.watchGroup().isEmpty()) {
            return bucket.watchPort().isEmpty();
        }
        Group watched = ruleset.groups().get(bucket.watchGroup().getAsLong());
        boolean always = false;
        if (watched != null && seenGroups.add(watched.id())) {
            for (Group.Bucket inner : watched.buckets()) {
                always |= (watched.type() != Group.Type.SELECT || inner.weight() > 0)
                        && gatherWatched(inner, ports, seenGroups);
            }
        }
        return always;
    }

    /** The scratch bit says that a watched port is live. */
    static Op firstLive(List<Choice> choices) {
        Bits flag = SCRATCH.sub(0, 1);
        Op rest = new Op.Ends(Ending.NO_LIVE_BUCKET);
        for (int i = choices.size() - 1; i >= 0; i--) {
            Choice choice = choices.get(i);
            if (choice.watched().contains(Ports.ANY)) {
                rest = choice.body();
                continue;
            }
            List<Op> probes = new ArrayList<>();
            for (long port : choice.watched()) {
                Question live = new Question(Question.Topic.LIVENESS, Ports.name(port));
                probes.add(Op.whenIs(flag, 0, new Op.Ask(live, List.of(), flag, Constant.of(1, 1)), Op.NOTHING));
            }
            rest = Op.seq(Op.seq(probes), Op.whenIs(flag, 1, Op.seq(CLEAR, choice.body()), rest));
        }
        return rest;
    }

    /**
     * Two groups with the same shares are compared bucket by bucket under one unknown choice, so the buckets are put
     * in an order that does not depend on how they were written. A dead bucket's share goes to the next live one.
     */
    public static Op select(String hash, List<Operand> hashed, List<Share> buckets) {
        Map<Choice, Integer> weights = new LinkedHashMap<>();
        Map<Choice, List<Long>> numbers = new HashMap<>();
        for (Share bucket : buckets) {
            if (bucket.weight() > 0) {
                weights.merge(bucket.choice(), bucket.weight(), Integer::sum);
                numbers.computeIfAbsent(bucket.choice(), choice -> new ArrayList<>())
                        .add(bucket.number());
            }
        }
        List<Choice> choices = new ArrayList<>(weights.keySet());
        if (choices.size() <= 1) {
            return firstLive(choices);
        }
        Map<Choice, String> order = new IdentityHashMap<>();
        choices.forEach(choice -> order.put(choice, sortKey(choice.body())));
        choices.sort(Comparator.<Choice, Integer>comparing(weights::get)
                .thenComparing(order::get)
                .thenComparing(choice -> choice.body().toString()));
        BigInteger unit = weights.values().stream().map(BigInteger::valueOf).reduce(BigInteger.ZERO, BigInteger::gcd);
        List<Integer> shares = choices.stream()
                .map(choice -> weights.getOrDefault(choice, 0) / unit.intValue())
                .toList();
        Bits index = SCRATCH.sub(0, BigInteger.valueOf(choices.size() - 1L).bitLength());
        Op chosen = Op.NOTHING;
        List<Match> possible = new ArrayList<>();
        for (int i = 0; i < choices.size(); i++) {
            possible.add(Match.of(index, i));
            Op place =
                    new Op.Mark(Event.BUCKET_ORDER, numbers.get(choices.get(0)) + " of " + buckets.size(), List.of());
            chosen = Op.whenIs(index, i, Op.seq(CLEAR, place, firstLive(choices)), chosen);
            Collections.rotate(choices, -1);
        }
        Question question = new Question(Question.Topic.CHOICE, hash, shares);
        return Op.seq(new Op.Ask(question, hashed, index, Constant.of(0, index.width()), possible), chosen);
    }

    /** What a bucket emits and then what it writes. Table and group numbers come last, as they may be renumbered. */
    private static String sortKey(Op body) {
        SortedSet<String> emitted = new TreeSet<>();
        SortedSet<String> written = new TreeSet<>();
        Op.visit(body, op -> {
            if (op instanceof Op.Emit || op instanceof Op.Store) {
                emitted.add(op.toString());
            } else if (op instanceof Op.Assign) {
                written.add(op.toString());
            }
        });
        return emitted + " " + written;
    }
}
