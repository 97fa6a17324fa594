package org.niftrace.cli.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.niftrace.api.RenderSettings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;

/** Turns {@link RenderSettings#textOptions} into command-line flags, and collects their values. */
final class SettingFlags {
    /** The flags of every command that renders. The others are only for commands that save a picture. */
    static final Set<String> BASIC = Set.of("size", "spp", "bounces", "seed");

    private final Map<String, String> given = new LinkedHashMap<>();

    void addTo(CommandSpec command, Predicate<String> takesName) {
        for (RenderSettings.TextOption option : RenderSettings.textOptions()) {
            if (!option.help().isEmpty() && takesName.test(option.name())) {
                command.addOption(OptionSpec.builder("--" + option.name())
                        .type(option.label().isEmpty() ? boolean.class : String.class)
                        .paramLabel(option.label().isEmpty() ? "SWITCH" : option.label())
                        .description(option.help())
                        .hasInitialValue(false)
                        .setter(new ISetter() {
                            @Override
                            public <T> T set(T value) {
                                // A list may be given in several pieces.
                                given.merge(
                                        option.name(),
                                        String.valueOf(value),
                                        (earlier, later) ->
                                                option.label().equals("LIST") ? earlier + "," + later : later);
                                return value;
                            }
                        })
                        .build());
            }
        }
    }

    RenderSettings.Builder applyTo(RenderSettings.Builder builder) {
        given.forEach(builder::set);
        return builder;
    }
}
