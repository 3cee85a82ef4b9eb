package flowproof.audit.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InventoryTest {
    private final Inventory inventory = new Inventory();

    @Test
    void aHostTakesItsOwnVariablesAndThenThoseOfItsDeepestGroup() {
        inventory.add(
                "hosts.yaml",
                """
                all:
                  vars: {a: all, b: all, c: all, d: all}
                  children:
                    racks:
                      vars: {b: racks, c: racks}
                      children:
                        leaves:
                          vars: {c: leaves}
                          hosts:
                            leaf[08:10]:
                            leaf11: {d: own, ports: [1, 2], tagged: no}
                """,
                folder -> folder.equals("host_vars")
                        ? Map.of("leaf09.yml", "d: file")
                        : Map.of("racks/main.yaml", "e: 010"));
        assertThat(inventory.of("dumps/leaf08"))
                .isEqualTo(Map.of("a", "all", "b", "racks", "c", "leaves", "d", "all", "e", "010"));
        assertThat(inventory.of("leaf09")).containsEntry("d", "file");
        assertThat(inventory.of("leaf11"))
                .containsEntry("d", "own")
                .containsEntry("ports", List.of(1L, 2L))
                .containsEntry("tagged", false);
        assertThat(inventory.of("leaf12")).isEmpty();
    }

    @Test
    void aTableHasListsInCellsOrInSeveralRows() {
        inventory.add("i.csv", "Switch;vlan;port;peers\r\na;10;1;[2, 3]\r\na;10;2;\r\nb;;3;\r\n", folder -> Map.of());
        assertThat(inventory.of("a"))
                .containsEntry("vlan", 10L)
                .containsEntry("peers", List.of(2L, 3L))
                .doesNotContainKey("port");
        assertThat((List<?>) inventory.of("a").get("rows")).hasSize(2);
        assertThat(inventory.of("b")).containsEntry("port", 3L).doesNotContainKey("vlan");
        assertThatThrownBy(() -> inventory.add("i.csv", "name,peers\na,[2, 3]\n", folder -> Map.of()))
                .hasMessageContaining("i.csv:2");
    }
}
