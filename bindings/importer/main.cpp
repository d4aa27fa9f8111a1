// zerolocus-import: turns a STEP, IGES or BREP file into a solid file.
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <OSD.hxx>
#include <Standard_ErrorHandler.hxx>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <zerolocus/opencascade.hpp>

#include "read.hpp"

namespace {

/// The status for a wrong command line, as the `zerolocus` command has it.
constexpr int misused = 2;

constexpr char usage[] =
    "Turn a STEP, IGES or BREP part or assembly into a solid file, in millimetres.\n"
    "\n"
    "Usage: zerolocus-import [OPTIONS] PART -o SOLID\n"
    "\n"
    "Options:\n"
    "  -o, --output SOLID  The solid file to write\n"
    "      --tolerance T   The least tolerance [default: the greatest that the part states]\n"
    "      --open          Make an open shell of all faces, also those outside any solid\n"
    "      --strict        Write nothing if anything would be left out or changed\n"
    "      --threads N     Threads to use; 0 means one per core [default: 1]\n"
    "  -h, --help          Print help\n"
    "  -V, --version       Print version\n";

struct Arguments {
    std::string part, output;
    zerolocus::ConversionOptions options;
    zerolocus::Control control;
    bool strict = false;
    /// What to print in place of importing.
    std::string answer;
};

template <class Number>
Number to_number(const std::string &text, const std::string &option) {
    std::istringstream stream(text);
    Number number{};
    if (text.rfind('-', 0) == 0 || !(stream >> number) || !stream.eof())
        throw std::invalid_argument(option + " takes a number that is not negative, not '" + text +
                                    "'");
    return number;
}

Arguments parse(const std::vector<std::string> &words) {
    Arguments arguments;
    for (std::size_t k = 0; k < words.size(); k++) {
        const std::size_t equals =
            words[k].rfind("--", 0) == 0 ? words[k].find('=') : std::string::npos;
        const std::string word = words[k].substr(0, equals);
        const auto value = [&] {
            if (equals != std::string::npos) return words[k].substr(equals + 1);
            if (k + 1 == words.size()) throw std::invalid_argument(word + " needs a value");
            return words[++k];
        };
        if (word == "-h" || word == "--help") {
            arguments.answer = usage;
        } else if (word == "-V" || word == "--version") {
            arguments.answer = "zerolocus-import " + zerolocus::version() + "\n";
        } else if (word == "-o" || word == "--output") {
            arguments.output = value();
        } else if (word == "--tolerance") {
            arguments.options.tolerance = to_number<double>(value(), word);
        } else if (word == "--threads") {
            arguments.control.threads = to_number<std::size_t>(value(), word);
        } else if (word == "--open") {
            arguments.options.open = true;
        } else if (word == "--strict") {
            arguments.strict = true;
        } else if (word.rfind('-', 0) == 0 || !arguments.part.empty()) {
            throw std::invalid_argument("unexpected argument '" + word + "'");
        } else {
            arguments.part = word;
        }
    }
    if (!arguments.answer.empty()) return arguments;
    if (arguments.part.empty() || arguments.output.empty())
        throw std::invalid_argument("give a part, and the solid file after -o");
    std::error_code missing;
    if (std::filesystem::equivalent(arguments.part, arguments.output, missing))
        throw std::invalid_argument("the solid file would replace the part; give another name");
    return arguments;
}

void tell(const std::vector<std::string> &warnings) {
    for (const std::string &warning : warnings) std::cerr << "warning: " << warning << "\n";
}

void import_part(const Arguments &arguments, std::vector<std::string> &warnings) {
    OCC_CATCH_SIGNALS
    TopoDS_Shape shape = read_part(arguments.part, warnings);
    if (!arguments.options.open && !TopExp_Explorer(shape, TopAbs_SOLID).More())
        shape = sew_into_solids(shape, warnings);
    const auto conversion =
        zerolocus::from_opencascade(shape, arguments.options, arguments.control);
    warnings.insert(warnings.end(), conversion.warnings.begin(), conversion.warnings.end());
    if (arguments.strict && !warnings.empty())
        throw std::runtime_error("nothing is written, because of --strict");
    conversion.solid.save(arguments.output);

    const auto size = conversion.solid.size();
    std::cerr << (size.is_closed ? "solid" : "open shell") << " of " << size.face_count
              << (size.face_count == 1 ? " face, " : " faces, ") << size.implicit_face_count
              << " with an implicit equation; tolerance " << size.tolerance << "\n";
}

}  // namespace

int main(int count, char **words) {
    Arguments arguments;
    try {
        arguments = parse({words + 1, words + count});
    } catch (const std::invalid_argument &error) {
        std::cerr << "zerolocus-import: " << error.what() << "\n\n" << usage;
        return misused;
    }
    std::cout << arguments.answer;
    if (!arguments.answer.empty()) return 0;

    // OpenCASCADE would print to standard output, and may crash on a damaged file.
    Message::DefaultMessenger()->ChangePrinters().Clear();
    std::cout.rdbuf(nullptr);
    OSD::SetSignal(false);
    std::signal(SIGINT, SIG_DFL);

    std::vector<std::string> warnings;
    std::string failure;
    try {
        import_part(arguments, warnings);
    } catch (const Standard_Failure &error) {
        failure = std::string("OpenCASCADE failed with ") + error.DynamicType()->Name();
    } catch (const std::exception &error) {
        failure = error.what();
    }
    tell(warnings);
    if (failure.empty()) return 0;
    std::cerr << "zerolocus-import: " << arguments.part << ": " << failure << "\n";
    return 1;
}
