package org.niftrace.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.niftrace.api.Aov;
import org.niftrace.api.RenderSettings;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class SettingFlagsTest {
    @Test
    void aRepeatedListAddsUpAndAnyOtherFlagTakesItsLastValue() {
        SettingFlags flags = new SettingFlags();
        CommandSpec command = CommandSpec.create();
        flags.addTo(command, name -> true);

        new CommandLine(command)
                .setOverwrittenOptionsAllowed(true)
                .parseArgs("--aov=depth", "--aov=alpha", "--spp=2", "--spp=3", "--denoise");
        RenderSettings settings =
                flags.applyTo(RenderSettings.builder().bounces(1)).build();

        assertThat(settings.aovs()).containsOnly(Aov.DEPTH, Aov.ALPHA);
        assertThat(settings.samples()).isEqualTo(3);
        assertThat(settings.denoise()).isTrue();
        assertThat(settings.bounces()).isOne();
    }
}
