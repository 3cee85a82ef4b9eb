package flowproof.audit.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplateTest {
    private static String fill(String text) {
        return new Template("t.j2", text)
                .fill(Map.of(
                        "vlan",
                        10L,
                        "tagged",
                        false,
                        "peers",
                        "a;b",
                        "raw",
                        "{{ vlan }}",
                        "hosts",
                        List.of(Map.of("port", 1L), Map.of("port", 2L, "queue", 5L)),
                        "keys",
                        Map.of("red", 7L)));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            {{ 4096 + vlan }} {{ '%02x' | format(vlan) }} {{ vlan // 3 }} => 4106 0a 3
            {% for h in hosts %}{{ h.port }}{{ ',' if not loop.last else '' }}{% endfor %} => 1,2
            {% for h in hosts %}{% if h.queue is defined %}{{ loop.index }}:{{ h.queue }}{% endif %}{% endfor %} => 2:5
            {% for h in hosts %}{{ h.queue | default(0) }}{% endfor %}{{ mtu | default(9) }} => 059
            {% for name, key in keys.items() %}{{ name }}={{ key }}{% endfor %} => red=7
            {% if tagged %}a{% elif mtu is not defined %}b{% endif %} => b
            {% set last = 3 %}{% for i in range(1, last) %}{{ i }}{% endfor %} => 12
            {% macro out(p) %}output:{{ p }}{% endmacro %}{{ out(4) }} => output:4
            {{ hosts | map(attribute='port') | join('+') }} {{ (peers | split(';'))[1] }} => 1+2 b
            {{ raw }} => {{ vlan }}
            """)
    void followsJinja(String text, String filled) {
        assertThat(fill(text)).isEqualTo(filled);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            {{ vlna }} => 'vlna' is not defined
            {% for h in host %}x{% endfor %} => 'host' is not defined
            {% if taged %}x{% endif %} => 'taged' is not defined
            {% for h in hosts %}{{ h.queue }}{% endfor %} => 'queue' is not defined
            {{ mtu + 1 }}{{ vlan | default(1) }} => 'mtu' is not defined
            {{ hosts[5] }} => t.j2:2
            {{ hosts | map(attribute='queue') | join(',') }} => 'queue' is not defined
            {% for h in hosts %} => t.j2:2
            {{ vlan | nonesuch }} => nonesuch
            {% include 'flowproof/rules/audit.dl' %} => t.j2:2
            {{ peers.getClass() }} => no attribute or method 'getClass'
            {{ peers.bytes }} => no attribute or method 'bytes'
            """)
    void refusesWhatIsMissingOrOutOfBounds(String text, String why) {
        assertThatThrownBy(() -> fill("first line\n" + text))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(why)
                .hasMessageContaining("t.j2:2");
    }
}
