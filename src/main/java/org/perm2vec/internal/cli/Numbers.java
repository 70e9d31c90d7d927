package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Monitor;
import picocli.CommandLine;

/** Reads the numbers of the command line. */
final class Numbers {
    private static final int MAX_POINTS = 1000;

    private Numbers() {}

    /** Reads "2,4,6", "1:7:0.5", "1:7" or a mixture. */
    static List<Double> decibels(String text, Monitor monitor) {
        Set<Double> points = new LinkedHashSet<>();
        for (String item : text.split(",", -1)) {
            List<BigDecimal> parts = Arrays.stream(item.split(":", -1))
                    .map(part -> decimal(part, text))
                    .toList();
            BigDecimal last = parts.get(Math.min(1, parts.size() - 1));
            BigDecimal step = parts.size() == 3 ? parts.get(2) : BigDecimal.ONE;
            Optional<String> matlab = respelled(parts);
            require(
                    parts.size() <= 3 && step.signum() > 0 && last.compareTo(parts.getFirst()) >= 0,
                    "--ebn0 " + item + " is not a range; write FIRST:LAST:STEP, ascending, as in "
                            + matlab.orElse("1:7:0.5"));
            if (step.compareTo(last) > 0) {
                matlab.ifPresent(meant -> monitor.note("warning: --ebn0 " + item + " is FIRST:LAST:STEP, so it ends at "
                        + last.toPlainString() + " dB. For MATLAB's FIRST:STEP:LAST, write " + meant));
            }
            require(parts.size() < 3 || step.doubleValue() >= 1e-6, "--ebn0 " + item + " has a step below 1e-6");
            for (BigDecimal db = parts.getFirst(); db.compareTo(last) <= 0; db = db.add(step)) {
                require(points.size() < MAX_POINTS, "--ebn0 " + text + " has more than " + MAX_POINTS + " points");
                points.add(db.doubleValue());
            }
        }
        return List.copyOf(points);
    }

    /** If the range makes sense as MATLAB's FIRST:STEP:LAST, how to write that here. */
    private static Optional<String> respelled(List<BigDecimal> parts) {
        return parts.size() == 3 && parts.get(1).signum() > 0 && parts.get(2).compareTo(parts.get(0)) > 0
                ? Optional.of(Stream.of(0, 2, 1)
                        .map(i -> parts.get(i).toPlainString())
                        .collect(Collectors.joining(":")))
                : Optional.empty();
    }

    private static BigDecimal decimal(String part, String whole) {
        require(
                part.strip().matches("[-+]?(\\d{1,6}(\\.\\d{0,20})?|\\.\\d{1,20})([eE][-+]?\\d{1,2})?"),
                "cannot read --ebn0 '" + whole + "'; write decibels as in 2,4,6 or 1:7:0.5");
        return new BigDecimal(part.strip());
    }

    /** Reads a count that fits in 32 bits. It may have a sign, so that the option's own check can give its limits. */
    static int smallCount(String text) {
        long value = text.matches("[-+]\\d{1,10}") ? Long.parseLong(text) : count(text);
        require(value == (int) value, text + " is too large for this option");
        return (int) value;
    }

    /** Reads a count such as 5000, 1e8 or 40M. */
    static long count(String text) {
        Matcher parts = Pattern.compile("(\\d[\\d_]*(?:\\.\\d+)?(?:[eE]\\+?\\d{1,2})?)([kKMG]?)")
                .matcher(text);
        try {
            if (parts.matches()) {
                int thousands = parts.group(2).isEmpty()
                        ? 0
                        : 1 + "KMG".indexOf(parts.group(2).toUpperCase(Locale.ROOT));
                return new BigDecimal(parts.group(1).replace("_", ""))
                        .scaleByPowerOfTen(3 * thousands)
                        .longValueExact();
            }
        } catch (ArithmeticException e) {
            throw new CommandLine.TypeConversionException("'" + text + "' is not a whole number below 9e18");
        }
        throw new CommandLine.TypeConversionException("'" + text + "' is not a count such as 5000, 1e8 or 40M");
    }
}
