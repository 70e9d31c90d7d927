package org.perm2vec.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.perm2vec.internal.Cli;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.job.Cluster;

/** What a person sees in a terminal of 80 columns, also after Ctrl-C. */
class TerminalTest {
    @TempDir
    Path folder;

    private static Cli inTerminal(String line, Object... values) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        Terminal terminal = Terminal.of(new PrintWriter(out), new PrintWriter(err), 80);
        int status = new Main(Cli.words(line, values), terminal, Cluster.LOCAL).execute();
        return new Cli(status, out.toString(), err.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dataset --code bch:15,7 --words 100 --decoder osd:1 --out {}",
                "code --code polar:128,64 --crc 0xe21",
                "train --code ccsds:128 --model compact --out {}"
            })
    void aTerminalGetsShortLinesAndAPipeGetsWholeOnes(String line) {
        Cli shown = inTerminal(line, folder.resolve("a"));
        Cli piped = Cli.run(line, folder.resolve("b"));
        assertThat((shown.out() + shown.err()).split("[\r\n]", -1)).allMatch(one -> one.length() < 80);
        assertThat((piped.out() + piped.err()).lines()).anyMatch(one -> one.length() > 80);
    }

    @Test
    void jsonIsNeverWrapped() {
        Path out = folder.resolve("a long name ".repeat(9).strip());
        assertThat(inTerminal("dataset --code bch:7,4 --words 9 --json --out {}", out)
                        .json()
                        .path("folder")
                        .asText())
                .isEqualTo(out.toString());
    }

    @Test
    void aLongPathIsBrokenAtASlashAndNoOtherWordIsCut() {
        assertThat(Text.wrap("in /a/very/long/way are unbreakable a/b files", 10, "  "))
                .containsExactly("in /a/", "  very/", "long/way", "  are", "unbreakable", "  a/b", "  files");
    }

    @Test
    void theLiveLineLosesWholeClausesAndCtrlCErasesIt() throws InterruptedException {
        StringWriter err = new StringWriter();
        Terminal terminal = Terminal.of(new PrintWriter(new StringWriter()), new PrintWriter(err), 30);
        while (err.toString().isEmpty()) {
            Thread.sleep(50);
            terminal.progress(Double.NaN, () -> "1,000 words, 2,000 labels a second");
        }
        terminal.cancel();
        assertThat(err).hasToString("1,000 words\r" + " ".repeat("1,000 words^C".length()) + "\r");
    }

    @ParameterizedTest
    @Timeout(120)
    @CsvSource(
            delimiter = '|',
            value = {
                "train --model wbp | false | interrupted; nothing was saved",
                "train --model wbp | true | out.checkpoint, and the same command resumes",
                "dataset --words 9 | false | interrupted; no shard was finished"
            })
    void anEarlyCtrlCSaysWhatIsKept(String command, boolean checkpoint, String said) throws IOException {
        if (checkpoint) {
            Files.createFile(folder.resolve("out.checkpoint"));
        }
        Process process = Cli.process(Cli.QUICK, command + " --code - --out {}", folder.resolve("out"))
                .start();
        try {
            // No pipe holds this much, so the write ends only when the command is reading its matrix. It then waits for
            // the rest.
            process.getOutputStream().write("1 0 1\n".repeat(30_000).getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
            // The JVM treats this signal as it treats Ctrl-C.
            process.toHandle().destroy();
            assertThat(process.errorReader().lines()).last().asString().contains(said);
        } finally {
            process.destroyForcibly();
        }
    }
}
