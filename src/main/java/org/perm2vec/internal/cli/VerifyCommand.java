package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Device;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.bench.Bench;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.verify.BpCases;
import org.perm2vec.internal.verify.Case;
import org.perm2vec.internal.verify.ScCases;
import org.perm2vec.internal.verify.ScorerCases;
import picocli.CommandLine.Command;

@Command(
        name = "verify",
        header = "Check that the CPU and GPU code is right on this machine.",
        customSynopsis = "[OPTION]...",
        description = """
                Compares every back end and scorer that can run with the reference, which is plain scalar code. A \
                back end runs the decoder, and a scorer runs the network that ranks permutations. One that you name \
                must be able to run. With --code it checks your code in place of its own cases.""",
        footer = {"perm2vec verify", "perm2vec verify --backend cuda --code bch:63,45"})
final class VerifyCommand extends Subcommand {
    private static final Option<String> ONLY =
            Option.declare("only=TEXT", Values.TEXT, "").help("Run only the cases whose line contains this");

    private static final int FAILURES_IN_REPORT = 3;

    private final ObjectNode report = Json.object();
    private final ArrayNode results = report.putArray("cases");
    private final Set<String> checked = new LinkedHashSet<>();
    /** A line for each case whose model is too large for its scorer. */
    private final List<String> unfit = new ArrayList<>();

    private int failed;

    VerifyCommand() {
        super(
                Section.HARDWARE,
                Section.of("The cases", ONLY, Options.SEED),
                Section.CODE,
                Section.CONVENTIONS,
                Section.OWN_CODE);
    }

    @Override
    int run() throws IOException {
        Code code = namesCode() ? code() : null;
        BpCases bp = new BpCases(choices.get(Options.SEED));
        ScCases sc = new ScCases(choices.get(Options.SEED));
        Available available = Available.find(HardwareChoice.of(choices));
        for (Backend backend : available.backends()) {
            say("BP and SC on %s: must be bit-identical", backend.describe());
            (code == null ? bp.all() : bp.on(code)).forEach(each -> check("backend " + backend.name(), each, backend));
            (code == null ? sc.all() : sc.on(code)).forEach(each -> check("backend " + backend.name(), each, backend));
        }
        for (ScorerBackend scoring : available.scorers()) {
            String within = Text.format("within %.0e, relative above 1", Scorer.TOLERANCE);
            say("scores on %s: %s", scoring.describe(), scoring.isExact() ? "must be bit-identical" : within);
            ScorerCases cases =
                    new ScorerCases(Bench.holderFor(scoring, available.backends()), choices.get(Options.SEED));
            (code == null ? cases.all() : cases.on(code))
                    .forEach(each -> check("scorer " + scoring.name(), each, scoring));
        }
        require(
                !results.isEmpty(),
                unfit.isEmpty() ? "no case contains '" + choices.get(ONLY) + "'" : String.join("; ", unfit));
        available.skipped().addAll(unfit);
        available.skipped().forEach(line -> say("skipped: %s", line));
        available.skipped().forEach(report.putArray("skipped")::add);
        checked.forEach(report.putArray("checked")::add);
        available.versions().forEach(report.putArray("versions")::add);
        available.reportHeading("verify").forEach(line -> say("%s", line));
        tally();
        boolean gpu = checked.stream().anyMatch(device -> device.matches("(scorer )?cu.*"));
        say(
                "%d passed, %d failed, on %s%s",
                results.size() - failed, failed, String.join(" and ", checked), gpu ? "" : "; CUDA was NOT checked");
        emit(() -> report.put("passed", results.size() - failed).put("failed", failed));
        return failed == 0 ? 0 : 1;
    }

    private <T extends Device> void check(String target, Case<T> one, T subject) {
        String line = target + ": " + one.name();
        if (!line.contains(choices.get(ONLY))) {
            return;
        }
        terminal().requireReader();
        ObjectNode result = Json.object().put("target", target).put("case", one.name());
        try {
            one.check().accept(subject);
            result.put("passed", true);
            sayBeside("  ok    ", line);
        } catch (Case.Mismatch | DeviceException e) {
            failed++;
            result.put("passed", false).put("reason", String.valueOf(e.getMessage()));
            sayBeside("  FAIL  ", line + ": " + e.getMessage());
        } catch (UnavailableException e) {
            unfit.add(line + ": " + e.getMessage());
            return;
        }
        // The scorers cpu and cuda share their names with back ends, so the summary must say which is meant.
        checked.add((target.matches("scorer (cpu|cuda)") ? "scorer " : "") + subject.describe());
        results.add(result);
    }

    /** A line for each back end and scorer, and then the first few cases that failed. */
    private void tally() {
        results.valueStream()
                .collect(Collectors.groupingBy(
                        one -> one.path("target").asText(), LinkedHashMap::new, Collectors.toList()))
                .forEach((target, cases) -> say(
                        "%s: %d of %d passed",
                        target, cases.stream().filter(one -> !one.has("reason")).count(), cases.size()));
        results.valueStream()
                .filter(one -> one.has("reason"))
                .limit(FAILURES_IN_REPORT)
                .forEach(one -> say("%s", Json.format(one, "FAIL %s: %s: %s", "target case reason")));
    }
}
