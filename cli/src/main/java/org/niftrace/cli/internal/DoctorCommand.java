package org.niftrace.cli.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.niftrace.api.Doctor;
import org.niftrace.api.Machine;
import picocli.CommandLine.Command;

@Command(
        name = "doctor",
        description =
                "Prints what this machine offers, checks each back end against the CPU, and says what to install.")
final class DoctorCommand extends Subcommand {
    @Override
    void run(Console console) {
        // Printed before the trials, in which a driver may crash.
        List<Doctor.Component> components = Doctor.components(console);
        for (Doctor.Component component : components) {
            Machine.Finding finding = component.finding();
            console.print("%-10s %s%s", component.name(), finding.usable() ? "" : "none: ", finding.description());
        }
        List<Doctor.Trial> trials = Doctor.trials(console);
        console.print("%n%-15s %-7s %12s  %s", "trial", "", "M rays/s", "difference");
        for (Doctor.Trial trial : trials) {
            console.print(
                    "%-15s %-7s %12.3f  %s",
                    trial.name(), trial.passed() ? "ok" : "FAILED", trial.perSecond() / 1e6, trial.result());
        }
        Map<String, String> advice = new LinkedHashMap<>();
        components.forEach(
                component -> component.advice().ifPresent(text -> advice.putIfAbsent(text, component.name())));
        console.print(advice.isEmpty() ? "%nThere is nothing to install." : "%nAdvice");
        advice.forEach((text, name) -> console.print("%-10s %s", name, text));

        console.report(
                "components", components.stream().map(DoctorCommand::figures).toList());
        console.report("trials", trials.stream().map(DoctorCommand::figures).toList());
        status = trials.stream().allMatch(Doctor.Trial::passed) ? Main.SUCCESS : Main.FAILURE;
    }

    private static Map<String, Object> figures(Doctor.Component component) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("name", component.name());
        figures.put("usable", component.finding().usable());
        figures.put("description", component.finding().description());
        component.advice().ifPresent(text -> figures.put("advice", text));
        return figures;
    }

    private static Map<String, Object> figures(Doctor.Trial trial) {
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("name", trial.name());
        figures.put("passed", trial.passed());
        figures.put("result", trial.result());
        figures.put("raysPerSecond", trial.perSecond());
        return figures;
    }
}
