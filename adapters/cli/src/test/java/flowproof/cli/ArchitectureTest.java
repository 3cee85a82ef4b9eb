package flowproof.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("flowproof", "gg.jte.generated");
    private static final Set<String> FOR_OTHER_PROGRAMS =
            Set.of("flowproof.formats.Rulesets", "flowproof.formats.compile.Compiler");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("flowproof.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "engine, ''",
        "kb, engine",
        "formats, engine",
        "souffle, engine formats",
        "drools, engine formats",
        "knowledge, engine formats kb",
        "audit, engine formats drools kb",
        "report, engine formats audit",
        "api, engine formats drools souffle report"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String below) {
        List<String> allowed = List.of((module + " " + below).split(" "));
        String[] others = Stream.of(
                        "engine", "kb", "formats", "souffle", "drools", "knowledge", "audit", "report", "api", "cli")
                .filter(other -> !allowed.contains(other))
                .map(other -> "flowproof." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("flowproof." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others)
                .check(CLASSES);
    }

    @Test
    void theEngineTouchesNoFileProcessOrConsole() {
        noClasses()
                .that()
                .resideInAPackage("flowproof.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(File.class, ProcessBuilder.class, PrintStream.class)
                .check(CLASSES);
    }

    @Test
    void theCommandsThatAskOneQuestionUseOnlyTheApi() {
        classes()
                .that()
                .resideInAPackage("flowproof.cli.jobs")
                .should()
                .onlyDependOnClassesThat(resideOutsideOfPackage("flowproof..")
                        .or(resideInAnyPackage("flowproof.api", "flowproof.cli.jobs", "flowproof.cli.common"))
                        .or(belongToAnyOf(BadInput.class, Diagnostic.class, Dialect.class, Equivalence.Method.class)))
                .check(CLASSES);
    }

    /** Their types are public only because Java has no other way to share them with the package above. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "capacity.refutation",
                "compile.emit",
                "compile.ttp",
                "equivalence.*",
                "family.sample",
                "pipeline.diff",
                "pipeline.lowering",
                "pipeline.wiring",
                "product..",
                "quirk",
                "site.analysis",
                "summary..",
                "symbolic.."
            })
    void anInnerStageOfTheEngineServesNoOtherModule(String stage) {
        classes()
                .that()
                .resideInAPackage("flowproof.engine." + stage)
                .should()
                .onlyHaveDependentClassesThat()
                .resideInAPackage("flowproof.engine..")
                .check(CLASSES);
    }

    @Test
    void theApiShowsNoTypeThatMayChange() {
        Set<String> stable = Stream.of(
                        Budget.class,
                        Dialect.class,
                        Difference.class,
                        Equivalence.Method.class,
                        Flow.class,
                        Origin.class,
                        Ruleset.class,
                        Verdict.class)
                .map(Class::getName)
                .collect(Collectors.toSet());
        List<String> shown = CLASSES.stream()
                .filter(type -> isApi(type) && type.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)
                        || member.getModifiers().contains(JavaModifier.PROTECTED))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .filter(type -> type.getPackageName().startsWith("flowproof") && !isApi(type))
                .map(JavaClass::getName)
                .distinct()
                .toList();
        assertThat(shown).containsExactlyInAnyOrderElementsOf(stable);
    }

    @Test
    void aTypeIsPublicOnlyIfAnotherPackageNeedsIt() {
        Set<String> needed = new HashSet<>();
        for (JavaClass type : CLASSES) {
            type.getDirectDependenciesFromSelf().stream()
                    .map(Dependency::getTargetClass)
                    .map(JavaClass::getBaseComponentType)
                    .filter(used -> !used.getPackageName().equals(type.getPackageName()))
                    .forEach(used -> needed.add(outermost(used)));
            if (type.getModifiers().contains(JavaModifier.PUBLIC)) {
                type.getMembers().stream()
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                        .map(ArchitectureTest::outermost)
                        .filter(used -> !used.equals(outermost(type)))
                        .forEach(needed::add);
            }
        }
        List<String> needless = CLASSES.stream()
                .filter(type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC) && !isApi(type))
                .filter(type -> type.tryGetMethod("main", String[].class).isEmpty())
                .map(JavaClass::getName)
                .filter(name -> name.startsWith("flowproof."))
                .filter(name -> !needed.contains(name) && !FOR_OTHER_PROGRAMS.contains(name))
                .toList();
        assertThat(needless).isEmpty();
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        try (Stream<Path> files = Files.walk(Run.ROOT)) {
            assertThat(files.filter(file -> Run.ROOT
                                    .relativize(file)
                                    .toString()
                                    .matches("(?!examples|target)(?!.*/target/).*src/main/java/.*\\.java"))
                            .map(Path::getParent)
                            .distinct()
                            .filter(folder -> !Files.exists(folder.resolve("package-info.java"))))
                    .isEmpty();
        }
    }

    private static boolean isApi(JavaClass type) {
        return type.getPackageName().equals("flowproof.api");
    }

    private static String outermost(JavaClass type) {
        return type.getName().replaceFirst("\\$.*", "");
    }
}
