package org.perm2vec.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.perm2vec.internal.cli.Main;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.job.Cluster;

/** Runs the command line as a user would: in this JVM, or in one of its own. */
public record Cli(int status, String out, String err) {
    /** Flags for a JVM whose test is not about the CPU's kernels. Compiling those would double its cost. */
    public static final List<String> QUICK = List.of("-XX:TieredStopAtLevel=1", "-Dperm2vec.vectorBits=0");

    /** The line is split at spaces; each {} takes the next value whole. */
    public static List<String> words(String line, Object... values) {
        Iterator<Object> next = List.of(values).iterator();
        return Pattern.compile(" ")
                .splitAsStream(line)
                .map(word ->
                        word.contains("{}") ? word.replace("{}", next.next().toString()) : word)
                .toList();
    }

    public static Cli run(String line, Object... values) {
        return on(Cluster.LOCAL, line, values);
    }

    public static Cli on(Cluster cluster, String line, Object... values) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(words(line, values), cluster, new PrintWriter(out), new PrintWriter(err));
        return new Cli(status, out.toString(), err.toString());
    }

    /** A JVM with the launcher's flags, then these. */
    public static ProcessBuilder process(List<String> flags, String line, Object... values) {
        return process(Main.class, flags, line, values);
    }

    public static ProcessBuilder process(Class<?> main, List<String> flags, String line, Object... values) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@scripts/jvm.options",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(flags);
        command.add(main.getName());
        command.addAll(words(line, values));
        return new ProcessBuilder(command);
    }

    public static Cli finish(Process process) {
        CompletableFuture<String> err = CompletableFuture.supplyAsync(() -> text(process.getErrorStream()));
        String out = text(process.getInputStream());
        return new Cli(process.onExit().join().exitValue(), out, err.join());
    }

    public static Cli fork(List<String> flags, String line, Object... values) throws IOException {
        return finish(process(flags, line, values).start());
    }

    private static String text(InputStream stream) {
        try {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Cli ok() {
        assertThat(status).as("exit code, after%n%s%s", out, err).isZero();
        return this;
    }

    public JsonNode json() {
        return Json.parse(ok().out.getBytes(StandardCharsets.UTF_8), "stdout");
    }

    /** Each point's words, word errors and bit errors. */
    public List<String> counts() {
        assertThat(json().path("points")).as("the points").isNotEmpty();
        return json().path("points")
                .valueStream()
                .map(point -> point.path("words") + " " + point.path("word_errors") + " " + point.path("bit_errors"))
                .toList();
    }

    public void refused(String... causes) {
        assertThat(status).as("exit code, after%n%s%s", out, err).isEqualTo(2);
        assertThat(err).contains(causes).doesNotContain("\tat ");
    }
}
