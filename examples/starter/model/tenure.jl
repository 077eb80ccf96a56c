# Speaks Tenure's protocol, with the package JSON. Copy this file beside your model, and end the model with
#
#   tenure_serve(steady = steady, path = path)
#
# Each function takes a request and returns its answer as a named tuple or a Dict.
import JSON

"Throw this where the model has no answer. The search then steps back."
struct NoSolution <: Exception
    why::String
end

function tenure_serve(; functions...)
    for line in eachline(stdin)
        request = JSON.parse(line)
        answer = try
            functions[Symbol(request["ask"])](request)
        catch e
            e isa NoSolution || rethrow()
            (error = e.why,)
        end
        println("\n@tenure ", JSON.json(answer))
        flush(stdout)
    end
end
