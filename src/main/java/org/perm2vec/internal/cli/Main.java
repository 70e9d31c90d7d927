package org.perm2vec.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Machine;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.job.Cluster;
import org.perm2vec.internal.option.Audience;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. Exit codes: 0 done, 2 bad input or an option that cannot be met, 1 anything else. */
@Command(
        name = "perm2vec",
        customSynopsis = "COMMAND [OPTION]...",
        description = {"""
            perm2vec decodes short error-correcting codes. A simple decoder often fails on a noisy word and succeeds \
            on a permuted copy of it. So perm2vec runs the decoder on several copies, and keeps the likeliest \
            codeword.""", "For the options of a command, run 'perm2vec COMMAND --help'."},
        footer = "perm2vec simulate --code rm:3,7 --decoder sc --ebn0 2:3:0.5",
        mixinStandardHelpOptions = true)
public final class Main {
    /** How long Ctrl-C waits for a job to save its work, and how long it waits without saying so. */
    private static final int STOP_SECONDS = 60;

    private static final int QUIET_SECONDS = 2;
    private static final Map<String, Supplier<Subcommand>> COMMANDS = commands();

    final List<String> arguments;
    final Terminal terminal;
    final Cluster cluster;
    /** The command, once its options have been read. */
    volatile @Nullable Subcommand running;

    Main(List<String> arguments, Terminal terminal, Cluster cluster) {
        this.cluster = cluster;
        // "help simulate" is "simulate --help".
        boolean help = !arguments.isEmpty() && arguments.getFirst().equals("help");
        this.arguments = help
                ? Stream.concat(arguments.stream().skip(1), Stream.of("--help")).toList()
                : arguments;
        this.terminal = terminal;
    }

    private static Map<String, Supplier<Subcommand>> commands() {
        Map<String, Supplier<Subcommand>> commands = new LinkedHashMap<>();
        commands.put("simulate", SimulateCommand::new);
        commands.put("plot", PlotCommand::new);
        commands.put("merge", MergeCommand::new);
        commands.put("decode", DecodeCommand::new);
        commands.put("encode", EncodeCommand::new);
        commands.put("code", CodeCommand::new);
        commands.put("dataset", DatasetCommand::new);
        commands.put("train", TrainCommand::new);
        commands.put("devices", DevicesCommand::new);
        commands.put("verify", VerifyCommand::new);
        commands.put("bench", BenchCommand::new);
        commands.put("reproduce", ReproduceCommand::new);
        return commands;
    }

    public static void main(String[] arguments) {
        System.exit(launch(List.of(arguments), Cluster.LOCAL));
    }

    /** Runs the one command line of this process, and returns its exit code. */
    public static int launch(List<String> arguments, Cluster cluster) {
        Locale.setDefault(Locale.ROOT);
        Main main = new Main(arguments, Terminal.ofProcess(), cluster);
        CountDownLatch finished = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> main.stop(finished)));
        try {
            return main.execute();
        } finally {
            finished.countDown();
        }
    }

    /** Runs as the JVM ends. After Ctrl-C, a job that can save its work gets time to do so, and says what it kept. For any other, this says it. */
    private void stop(CountDownLatch finished) {
        try {
            if (finished.getCount() > 0 && !(terminal.cancel() && awaitSaving(finished))) {
                Optional<String> kept = running == null
                        ? Optional.of("the work had not begun, so no file has changed")
                        : running.kept();
                terminal.lastNote(
                        "perm2vec: interrupted" + kept.map(what -> "; " + what).orElse(""));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        AtomicFile.discardUnfinished();
    }

    /** Returns whether the job ended in time. */
    private boolean awaitSaving(CountDownLatch finished) throws InterruptedException {
        if (finished.await(QUIET_SECONDS, TimeUnit.SECONDS)) {
            return true;
        }
        terminal.note("perm2vec: stopping as soon as the current step is saved");
        boolean saved = finished.await(STOP_SECONDS - QUIET_SECONDS, TimeUnit.SECONDS);
        if (!saved) {
            terminal.note("perm2vec: the current step took too long, and is lost");
        }
        return saved;
    }

    /** Runs one command line in this JVM, and returns its exit code. */
    public static int run(List<String> arguments, Cluster cluster, PrintWriter out, PrintWriter err) {
        return new Main(arguments, Terminal.of(out, err, 0), cluster).execute();
    }

    private int dispatch() throws IOException {
        CommandLine line = parser();
        CommandLine.ParseResult parsed = line.parseArgs(arguments.toArray(String[]::new));
        if (!parsed.unmatched().isEmpty() && !parsed.hasSubcommand()) {
            throw new CommandLine.UnmatchedArgumentException(line, parsed.unmatched());
        }
        CommandLine chosen = parsed.asCommandLineList().getLast();
        if (line.isUsageHelpRequested() || chosen.isUsageHelpRequested()) {
            HelpPage.of(
                            line.isUsageHelpRequested() ? line : chosen,
                            terminal.out().width())
                    .forEach(terminal.out().writer()::println);
            return 0;
        }
        if (line.isVersionHelpRequested()) {
            terminal.out().writer().println(Machine.product());
            return 0;
        }
        if (!(chosen.getCommand() instanceof Subcommand job)) {
            HelpPage.of(line, terminal.out().width()).forEach(terminal.err()::println);
            return 2;
        }
        return job.call();
    }

    int execute() {
        PrintWriter err = terminal.err();
        try {
            int status = Audience.COMMAND_LINE.during(this::dispatch);
            Optional<String> failure = terminal.out().failure();
            if (failure.isPresent()) {
                throw new IOException(failure.get());
            }
            return status;
        } catch (CommandLine.ParameterException e) {
            terminal.note("perm2vec: "
                    + (e.getCause() instanceof BadInputException cause ? cause.getMessage() : e.getMessage()));
            if (e instanceof CommandLine.UnmatchedArgumentException stray
                    && stray.getUnmatched().stream().anyMatch(word -> word.matches("-?[0-9.]+,?"))) {
                terminal.note("Write a list with commas and without spaces, as in --ebn0 2,3.");
            }
            StringWriter suggestions = new StringWriter();
            CommandLine.UnmatchedArgumentException.printSuggestions(e, new PrintWriter(suggestions));
            suggestions.toString().lines().forEach(terminal::note);
            terminal.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return 2;
        } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError e) {
            terminal.note("perm2vec: " + explain(e));
            if (arguments.contains("--verbose")) {
                e.printStackTrace(err);
            }
            return e instanceof BadInputException ? 2 : 1;
        } finally {
            terminal.out().writer().flush();
            err.flush();
        }
    }

    /** Making a command's flags takes time, so only the one that runs is added. */
    private CommandLine parser() {
        CommandLine line = new CommandLine(this);
        boolean named = !arguments.isEmpty() && COMMANDS.containsKey(arguments.getFirst());
        COMMANDS.forEach((name, job) -> {
            if (!named || name.equals(arguments.getFirst())) {
                line.addSubcommand(name, job.get().withFlags());
            }
        });
        line.registerConverter(Long.class, Numbers::count).registerConverter(long.class, Numbers::count);
        line.registerConverter(Integer.class, Numbers::smallCount).registerConverter(int.class, Numbers::smallCount);
        return line.setExpandAtFiles(false);
    }

    /** The parser of every command, to be inspected. */
    public static CommandLine allCommands() {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return new Main(List.of(), Terminal.of(nowhere, nowhere, 0), Cluster.LOCAL).parser();
    }

    private String explain(Throwable problem) {
        return switch (problem) {
            case UncheckedIOException e -> explain(Objects.requireNonNull(e.getCause()));
            case NoSuchFileException e -> "no such file: " + e.getFile();
            case AccessDeniedException e -> "no permission for " + e.getFile();
            case CancellationException e -> terminal.whyCancelled() + "; " + e.getMessage();
            case OutOfMemoryError _ -> "out of memory; raise the limit, as in PERM2VEC_JAVA_OPTS=-Xmx8g";
            case BadInputException _, IOException _, DeviceException _ -> String.valueOf(problem.getMessage());
            default -> problem + " (--verbose shows where)";
        };
    }
}
