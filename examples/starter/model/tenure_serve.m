function tenure_serve(functions)
% Speaks Tenure's protocol, in Matlab or Octave. Copy this file beside your model, and end the model with
%
%   tenure_serve(struct('steady', @steady, 'path', @path))
%
% Each function takes a request and returns its answer as a struct. Where the model has
% no answer, call error('tenure:noSolution', 'why'). The search then steps back.
line = next_line();
while ~isempty(line)
    request = jsondecode(line);
    try
        answer = functions.(request.ask)(request);
    catch fault
        if ~strcmp(fault.identifier, 'tenure:noSolution')
            rethrow(fault);
        end
        answer = struct('error', fault.message);
    end
    fprintf('\n@tenure %s\n', jsonencode(answer));
    line = next_line();
end
end

function line = next_line()
persistent reader
if exist('OCTAVE_VERSION', 'builtin')
    fflush(stdout);
    line = fscanf(stdin, ' %[^\n]', 1);
else
    if isempty(reader)
        reader = java.io.BufferedReader(java.io.InputStreamReader(java.lang.System.in));
    end
    line = char(reader.readLine());
end
end
