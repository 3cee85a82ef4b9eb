package flowproof.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SignaturesTest {
    /** Stands for a public class. */
    public interface Shapes {
        Shape parse(List<? extends Unit> units);
    }

    /** Is reached as a result. */
    public sealed interface Shape {}

    /** Is reached only as a case of its sealed type. */
    public record Square(int side) implements Shape {}

    /** Is reached only as a type argument. */
    public enum Unit {
        METRE
    }

    @ParameterizedTest
    @MethodSource("flowproof.release.Release#all")
    void everyReleasedSignatureIsStillThere(Release release) throws IOException {
        List<String> recorded = release.lines("signatures.txt");
        assertThat(recorded).isNotEmpty();
        assertThat(Signatures.missing(recorded)).as("signatures that are gone").isEmpty();
    }

    @ParameterizedTest
    @MethodSource("flowproof.release.Release#all")
    void noReleasedInterfaceAsksMoreOfItsImplementations(Release release) throws IOException {
        assertThat(Signatures.newlyAbstract(release.lines("signatures.txt"))).isEmpty();
    }

    @Test
    void resultsTypeArgumentsAndCasesAreFollowed() throws ClassNotFoundException {
        assertThat(Signatures.reachableFrom(List.of(Shapes.class.getName())))
                .contains(
                        Square.class.getName() + " side(): int",
                        Square.class.getName() + " new(int)",
                        Unit.class.getName() + " METRE: " + Unit.class.getName() + " static");
    }

    @Test
    void aSignatureThatIsRemovedOrChangedIsMissed() {
        String square = Square.class.getName();
        List<String> gone = List.of(
                square + " area(): int",
                square + " side(): long",
                square + " side(): int static",
                square + " new(int, int)",
                square + " interface",
                square + " is java.lang.Comparable",
                square + "d class",
                Signatures.class.getName() + " class");
        assertThat(Signatures.missing(gone)).isEqualTo(gone);
        assertThat(Signatures.missing(List.of(square + " side(): int"))).isEmpty();
    }

    @Test
    void anAbstractMethodThatIsAddedIsFound() throws ClassNotFoundException {
        String shapes = Shapes.class.getName();
        assertThat(Signatures.newlyAbstract(Set.of(shapes + " interface")))
                .singleElement()
                .asString()
                .startsWith(shapes + " parse(");
        assertThat(Signatures.newlyAbstract(Signatures.reachableFrom(List.of(shapes))))
                .isEmpty();
    }
}
