package flowproof.engine.equivalence;

import static flowproof.engine.equivalence.Equivalence.compare;
import static flowproof.engine.testing.Listings.listing;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rulesets whose listings give the same ports other numbers. */
class PortRenumberingTest {
    private static Ruleset rules(PortListing ports, String text) {
        return FlowSyntax.ruleset("flows", text).withPorts(ports);
    }

    @Test
    void portsAreComparedByName() {
        Ruleset a = rules(listing("1(up)", "2(vm)", "3(db)"), "in_port=1 actions=output:2,IN_PORT,controller");
        PortListing b = listing("2(up)", "3(vm)", "7(db)");
        assertThat(compare(
                        a, rules(b, "in_port=2 actions=load:3->NXM_NX_REG0[],output:NXM_NX_REG0[],IN_PORT,controller")))
                .isInstanceOf(Verdict.Equivalent.class);
        assertThat(compare(a, rules(b, "in_port=1 actions=output:2,IN_PORT,controller")))
                .isInstanceOf(Verdict.Different.class);
    }

    @Test
    void oneNumberWithTwoNamesIsTwoPorts() {
        assertThat(compare(rules(listing("1(up)"), "actions=output:1"), rules(listing("1(vm)"), "actions=output:1")))
                .isInstanceOf(Verdict.Different.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "output(port=1,max_len=100)",
                "bundle(eth_src,0,active_backup,ofport,members:1,2)",
                "sample(probability=65535,collector_set_id=9,sampling_port=1)"
            })
    void anOpaqueActionOnRenumberedPortsIsNotTheSameAction(String action) {
        Ruleset a = rules(listing("1(up)", "2(vm)", "3(db)"), "in_port=3 actions=" + action);
        Ruleset b = rules(listing("2(up)", "1(vm)", "3(db)"), "in_port=3 actions=" + action);
        assertThat(compare(a, b)).isInstanceOf(Verdict.Undecided.class);
    }

    @Test
    void theMembersOfABundleAreRenumberedWithThePorts() {
        String flow =
                "in_port=3 actions=bundle_load(eth_src,0,active_backup,ofport,reg0[0..15],members:%s),output:reg0[0..15]";
        Ruleset a = rules(listing("1(up)", "2(vm)", "3(db)"), flow.formatted("1,2"));
        PortListing b = listing("2(up)", "1(vm)", "3(db)");
        assertThat(compare(a, rules(b, flow.formatted("1,2")))).isInstanceOf(Verdict.Different.class);
        assertThat(compare(a, rules(b, flow.formatted("2,1")))).isInstanceOf(Verdict.Equivalent.class);
    }

    @Test
    void anOpaqueActionThatNamesNoRenumberedPortIsTheSameAction() {
        String rule = "actions=output(port=3,max_len=100)";
        assertThat(compare(
                        rules(listing("1(up)", "2(vm)", "3(db)"), rule),
                        rules(listing("2(up)", "1(vm)", "3(db)"), rule)))
                .isInstanceOf(Verdict.Equivalent.class);
    }
}
