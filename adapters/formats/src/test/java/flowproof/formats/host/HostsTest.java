package flowproof.formats.host;

import static flowproof.engine.testing.SmallHosts.frames;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import flowproof.engine.host.Host;
import flowproof.engine.host.Link;
import flowproof.engine.host.Port;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostsTest {
    private static final String COMMANDS = "sosreport-a/sos_commands/openvswitch/";
    private static final String NORMAL = "actions=NORMAL\n";

    @TempDir
    Path folder;

    /** Each protocol's dump sends to another port. The newest failed. */
    private static Dumps report(String prefix) {
        String ofctl = COMMANDS + prefix + "ovs-ofctl_";
        return new Dumps()
                .file(
                        COMMANDS + prefix + "ovs-vsctl_-t_5_show",
                        "Bridge \"br_x\"\nPort \"a\"\nInterface \"a\"\nPort b\nInterface b\nPort c\nInterface c\n")
                .file(ofctl + "show_br_x", "ovs-ofctl: br_x: failed to connect to socket (Broken pipe)\n")
                .file(ofctl + "-O_OpenFlow13_dump-ports-desc_br_x", Dumps.listing(List.of("a", "b", "c")))
                .file(ofctl + "dump-flows_br_x", "NXST_FLOW reply (xid=0x4):\n actions=output:2\n")
                .file(
                        ofctl + "-O_OpenFlow14_dump-flows_br_x",
                        "OFPST_FLOW reply (OF1.4) (xid=0x2):\n actions=output:3\n")
                .file(ofctl + "-O_OpenFlow15_dump-flows_br_x", "ovs-ofctl: br_x: failed to connect to socket\n")
                .file(ofctl + "dump-ports_br_x", "OFPST_PORT reply (xid=0x2): 3 ports\n")
                .file(
                        COMMANDS + "ovs-appctl_dpctl.dump-flows_-m_system_ovs-system",
                        "recirc_id(0),in_port(2), actions:drop\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "microovn."})
    void aReportGivesTheNewestDumpThatSucceeded(String prefix) throws IOException {
        Dumps report = report(prefix);
        assertThat(frames(report.read(folder), "a", "arp")).containsExactly("c");
        for (String inner : List.of("sosreport-a", "sosreport-a/sos_commands", COMMANDS)) {
            assertThat(Hosts.read(folder.resolve(inner).toString(), report.warnings::add)
                            .bridgeNames())
                    .isEqualTo("br_x");
        }
        assertThat(report.warnings).isEmpty();
    }

    @Test
    void anArchiveIsReadLikeItsFolder() throws IOException {
        String report = archive(report("").file("../outside", "text").files);
        assertThat(Hosts.isHost(report)).isTrue();
        assertThat(frames(Hosts.read(report, warning -> {}), "a", "arp")).containsExactly("c");
        String dumps = archive(new Dumps().bridge("br0", NORMAL, "a", "b").files);
        assertThat(frames(Hosts.read(dumps, warning -> {}), "a", "arp")).containsExactly("b");
        assertThat(folder.resolveSibling("outside")).doesNotExist();
    }

    @Test
    void anArchiveIsRefusedIfItIsCutOffOrHasTwoHosts() throws IOException {
        Map<String, String> files = report("").files;
        Path whole = Path.of(archive(files));
        Files.write(whole, Arrays.copyOf(Files.readAllBytes(whole), (int) Files.size(whole) / 2));
        assertThatThrownBy(() -> Hosts.read(whole.toString(), warning -> {})).hasMessageContaining("cut off");
        report("").files.forEach((name, text) -> files.put(name.replace("sosreport-a", "sosreport-b"), text));
        String both = archive(files);
        assertThatThrownBy(() -> Hosts.read(both, warning -> {})).hasMessageContaining("several hosts");
    }

    private String archive(Map<String, String> files) throws IOException {
        Path archive = Files.createTempFile(folder, "host", ".tar.xz");
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new XZCompressorOutputStream(Files.newOutputStream(archive), 0))) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (Map.Entry<String, String> file : files.entrySet()) {
                byte[] bytes = file.getValue().getBytes(StandardCharsets.UTF_8);
                TarArchiveEntry entry = new TarArchiveEntry(file.getKey());
                entry.setSize(bytes.length);
                tar.putArchiveEntry(entry);
                tar.write(bytes);
                tar.closeArchiveEntry();
            }
        }
        return archive.toString();
    }

    private static Dumps twoProviders() {
        return new Dumps()
                .bridge("br-int", "actions=output:3\n", "vm", "patch-br-int-to-one>one", "patch-br-int-to-two>two")
                .bridge("br-one", NORMAL, "one>patch-br-int-to-one", "eth1")
                .bridge("br-two", NORMAL, "two>patch-br-int-to-two", "a-name-of-more-than-15");
    }

    @Test
    void namesThatOpenFlowCutsAlikeNeedTheirNumbers() {
        assertThatThrownBy(() -> twoProviders().read(folder))
                .hasMessageContainingAll("patch-br-int-to-one and patch-br-int-to-two", "ovs-vsctl list Interface");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name                : \"patch-br-int-to-one\"\nofport              : 2\n\nname                : patch-br-int-to-two\nofport              : 3\n",
                "system@ovs-system: hit:1 missed:2\n  br-int:\n    patch-br-int-to-one 2/none: (patch: peer=one)\n    patch-br-int-to-two 3/none: (patch: peer=two)\n"
            })
    void theDatabaseTellsThemApart(String numbers) throws IOException {
        Host host = twoProviders().file("numbers", numbers).read(folder);
        assertThat(frames(host, "vm", "arp")).containsExactly("a-name-of-more-than-15");
    }

    @Test
    void aVlanModeIsTakenFromTheListOfPorts() throws IOException {
        Dumps dumps = new Dumps().bridge("br0", NORMAL, "a", "b;tag: 5;trunks: [6, 7]");
        assertThat(frames(dumps.read(folder), "a", "arp,dl_vlan=6")).isEmpty();
        assertThat(dumps.warnings).singleElement().asString().contains("ovs-vsctl list Port");
        dumps.file("ports.txt", "name                : b\nvlan_mode           : native-untagged\n");
        assertThat(frames(dumps.read(folder), "a", "arp,dl_vlan=6")).containsExactly("b.6");
        assertThat(frames(dumps.read(folder), "a", "arp,dl_vlan=5")).containsExactly("b");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "show.txt | lacks the output of ovs-vsctl show",
                "br1.flows | no dump of the flows of br1 that succeeded, and that bridge has patch ports",
                "br1.ports | no listing of the ports of br1"
            })
    void aMissingFileIsNamed(String file, String message) {
        Dumps dumps = new Dumps().bridge("br0", NORMAL, "a", "x>y").bridge("br1", NORMAL, "b", "y>x");
        dumps.files.remove(file);
        assertThatThrownBy(() -> dumps.read(folder))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a;tag: 5000 | show.txt:3:1: 5000 is no VLAN",
                "a;trunks: [1, | show.txt:3:1: this is no whole line",
                "a;Interface a;type: gre;options: {remote_ip=far} | show.txt:5:1: far is no value of tun_src",
                "a;Interface a;Port a | show.txt:4:1: Port a is shown twice"
            })
    void aFaultInTheDatabaseHasItsPlace(String port, String message) {
        assertThatThrownBy(() -> new Dumps().bridge("br0", NORMAL, port).read(folder))
                .hasMessageContaining(message);
    }

    @Test
    void portsThatOnlyOneSideKnowsGetAWarning() throws IOException {
        Dumps dumps =
                new Dumps().bridge("br0", NORMAL, "a", "gone").file("br0.ports", Dumps.listing(List.of("a", "new")));
        assertThat(frames(dumps.read(folder), "a", "arp")).containsExactly("new");
        assertThat(dumps.warnings).hasSize(2).anyMatch(warning -> warning.contains("lacks gone"));
    }

    @Test
    void tunnelsAndBondsAreTakenFromTheDatabase() throws IOException {
        Host host = new Dumps()
                .bridge(
                        "br0",
                        "actions=NORMAL\n",
                        "vx;Interface vx;type: vxlan;options: {key=flow, remote_ip=\"192.0.2.9\"}",
                        "bond;Interface e1;Interface e2")
                .file("br0.ports", Dumps.listing(List.of("vx", "e1", "e2")))
                .read(folder);

        assertThat(host.bridges().get(0).ports())
                .extracting(Port::link, Port::bundle)
                .containsExactly(
                        tuple(new Link.Tunnel(FlowSyntax.match("tun_src=192.0.2.9")), "vx"),
                        tuple(Link.DEVICE, "bond"),
                        tuple(Link.DEVICE, "bond"));
    }
}
