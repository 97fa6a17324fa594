package org.niftrace.formats.internal.image.dwa;

import static org.niftrace.formats.internal.image.dwa.CorruptDataException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts a file's channels, given by their numbers, by the scheme that compresses them. Each chunk carries the rules
 * for this, which go by a channel's name and type.
 *
 * @param lossy in the order of their data: a layer's red, green and blue as a group of three, then the rest singly
 */
record Schemes(List<Integer> deflated, List<List<Integer>> lossy, List<Integer> runLength) {
    private static final int DEFLATED = 0;
    private static final int LOSSY = 1;
    private static final int RUN_LENGTH = 2;
    private static final int COLORS = 3;
    private static final int NONE = -1;

    static Schemes read(Cursor input, List<Channel> channels) {
        List<Rule> rules = new ArrayList<>();
        Cursor ruleBytes = new Cursor(input.take(input.uint16() - Short.BYTES));
        while (ruleBytes.remaining() > 0) {
            rules.add(Rule.read(ruleBytes));
        }
        Schemes schemes = new Schemes(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        List<Integer> singles = new ArrayList<>();
        Map<String, List<Integer>> layers = new TreeMap<>();
        for (int index = 0; index < channels.size(); index++) {
            Channel channel = channels.get(index);
            Rule rule = rules.stream()
                    .filter(candidate -> candidate.matches(channel))
                    .reduce(Rule.FALLBACK, (earlier, later) -> later);
            switch (rule.scheme()) {
                case RUN_LENGTH -> schemes.runLength.add(index);
                case LOSSY -> {
                    require(channel.isFloatingPoint(), "an integer channel is marked as lossy");
                    singles.add(index);
                    if (rule.color() != NONE) {
                        layers.computeIfAbsent(channel.layer(), layer -> Arrays.asList(NONE, NONE, NONE))
                                .set(rule.color(), index);
                    }
                }
                default -> schemes.deflated.add(index);
            }
        }
        layers.values().stream().filter(colors -> !colors.contains(NONE)).forEach(schemes.lossy::add);
        schemes.lossy.forEach(singles::removeAll);
        singles.forEach(single -> schemes.lossy.add(List.of(single)));
        return schemes;
    }

    private record Rule(String name, boolean ignoresCase, int type, int scheme, int color) {
        static final Rule FALLBACK = new Rule("", false, NONE, DEFLATED, NONE);

        static Rule read(Cursor input) {
            String name = input.text();
            // From the top: four bits for the colour plus one, two for the scheme, a spare one, and one for case.
            int flags = input.uint8();
            Rule rule = new Rule(name, (flags & 1) != 0, input.uint8(), (flags >> 2) & 3, (flags >> 4) - 1);
            require(rule.scheme <= RUN_LENGTH && rule.color < COLORS, "a channel rule is invalid");
            return rule;
        }

        boolean matches(Channel channel) {
            return type == channel.type()
                    && (ignoresCase
                            ? name.equalsIgnoreCase(channel.nameInLayer())
                            : name.equals(channel.nameInLayer()));
        }
    }
}
