package flowproof.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.audit.job.JobRunner;
import flowproof.engine.diagram.LimitExceeded;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JobSchedulerTest {
    private TestFleet fleet;

    @BeforeEach
    void makeFleet(@TempDir Path folder) {
        fleet = new TestFleet(folder);
    }

    @Test
    void aJobThatRunsOutOfTimeLeavesItsSwitchUndecidedAndIsNotKept() throws IOException {
        fleet.with("a", "actions=output:1");
        assertThat(fleet.audit(fleet.withStore().timeLimit(Duration.ofNanos(1)))
                        .report()
                        .switches())
                .extracting(Report.Entry::status)
                .containsExactly("undecided");
        Audit.Outcome next = fleet.audit(fleet.withStore());
        assertThat(next.reused()).isZero();
        assertThat(next.exit()).isZero();
    }

    @Test
    void aCancelledAuditStopsItsJobsAndLeavesNoHistory() throws IOException {
        fleet.with("a", "actions=output:1");
        AtomicBoolean isCancelled = new AtomicBoolean();
        List<String> results = new ArrayList<>();
        JobRunner cancellingWhenExamining = (worker, jobs, receiver) -> {
            isCancelled.set(jobs.get(0).contains("Examine"));
            results.add(worker.run(jobs.get(0)));
            receiver.accept(0, results.get(results.size() - 1));
        };
        assertThatThrownBy(() -> fleet.audit(
                        fleet.withStore().runner(cancellingWhenExamining).isCancelled(isCancelled::get)))
                .isInstanceOf(LimitExceeded.class);
        assertThat(results).last().asString().contains("it was stopped");
        assertThat(fleet.audit(fleet.withStore()).report().switches().get(0).checkedAgainst())
                .doesNotContain("history");
    }
}
