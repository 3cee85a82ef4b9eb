package flowproof.engine.flatten;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.flatten.Flattener.FlatRule;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Field;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Prerequisite;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A ruleset as one table with canonical actions.
 *
 * @param obstacles why Open vSwitch would not load it; empty if it would
 */
public record FlatTable(Ruleset ruleset, Set<String> obstacles) {
    private static final int PRIORITIES = 1 << 16;

    /** Throws {@link LimitExceeded} if the ruleset is not plain OpenFlow 1.3, or the table would be too large. */
    public static FlatTable of(Ruleset source, Dialect dialect, Theory theory) {
        if (!Setting.fragmentOf(List.of(source)).isEmpty()) {
            throw new BadInput(
                    source.name(),
                    "has no table 0, so it is only a part of a pipeline; name its first table with --entry-table");
        }
        Pipeline pipeline = Pipeline.of(source, dialect);
        Space space = new Space(VariableLayout.of(List.of(pipeline), Match.ANY), theory.budget());
        List<FlatRule> rules = Flattener.of(space, new TableDiagrams(space, pipeline), Diagrams.TRUE);
        if (rules.size() > PRIORITIES) {
            throw new LimitExceeded("the single table has " + rules.size() + " rules, and OpenFlow has only "
                    + PRIORITIES + " priorities");
        }
        Database facts = Theory.facts("actions.dl");
        ActionFacts stated = new ActionFacts(facts, source, dialect, "");
        rules.forEach(rule -> stated.root(rule.actions()));
        CanonicalLists canonical = new CanonicalLists(theory.derive(facts), stated);
        Ruleset flat = Flattener.asRuleset(
                source,
                rules.stream()
                        .map(rule -> new FlatRule(rule.match(), canonical.of(rule.actions())))
                        .toList());
        boolean usesGroups = flat.flows().stream()
                .flatMap(flow -> flow.actions().stream())
                .anyMatch(Action.ToGroup.class::isInstance);
        Set<String> obstacles = new TreeSet<>();
        flat.flows().forEach(flow -> noteObstacles(flow, obstacles));
        return new FlatTable(
                new Ruleset(
                        flat.name(), flat.flows(), usesGroups ? flat.groups() : Map.of(), 0, flat.gaps(), flat.ports()),
                obstacles);
    }

    private static void noteObstacles(Flow flow, Set<String> obstacles) {
        Match match = flow.match();
        for (Field field : match.terms().isEmpty() ? List.<Field>of() : Fields.printed()) {
            if (!match.constrains(field.bits().runs().get(0).slot())
                    || match.mask(field.bits()).signum() == 0) {
                continue;
            }
            if (field.name().matches("(vlan_tci|mpls_[a-z]+)\\d|vlan_tpid\\d?")
                    || !field.prerequisite().holdsIn(match)) {
                obstacles.add("it matches on an inner tag, or on a header inside one");
            } else if (field.name().matches("pbb.*|in_phy_port|ipv6_exthdr")) {
                obstacles.add("it matches on " + field);
            } else if (field.name().matches("ip_dscp|mpls_.*")
                    && match.mask(field.bits()).bitCount() < field.width()) {
                obstacles.add("it matches on a part of " + field);
            }
        }
        int tags = match.implies(Prerequisite.VLAN.anyOf().get(0)) ? 1 : 0;
        for (int i = 0; i < flow.actions().size(); i++) {
            Action action = flow.actions().get(i);
            String text = ActionText.of(action);
            tags += text.startsWith("push_vlan") ? 1 : text.equals("pop_vlan") ? -1 : 0;
            if (text.contains("pbb") || text.startsWith("copy_ttl")) {
                obstacles.add("it uses " + text);
            } else if (tags < 0
                    || tags > 2
                    || (tags == 0 && action instanceof Action.SetVlan set && set.untagged() != Action.Untagged.PUSH)) {
                obstacles.add("it acts on an inner tag, or pushes a third");
            } else if (action instanceof Action.Meter && i > 0) {
                obstacles.add("it has a meter among its actions, which needs OpenFlow 1.5");
            }
        }
    }
}
