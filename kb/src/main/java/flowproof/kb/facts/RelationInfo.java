package flowproof.kb.facts;

import java.util.List;

/** A relation that can be asked about, and what it means. */
public record RelationInfo(String name, List<String> attributes, String meaning) {
    /** As in {@code fits(program, pipeline)}, which is also a goal that asks for all its facts. */
    public String signature() {
        return name + "(" + String.join(", ", attributes) + ")";
    }
}
